function shocks = pdc_extended_path_shocks(state, out)
% The shocks that extended_path drew, from its first period on.
global oo_
% Dynare 5 writes to the global oo_ unless it is asked for; 7 begins with the initial period.
shocks = merge(numel(out) > 1, state.oo_, oo_).exo_simul;
shocks = shocks(1 + (state.M_.dynare_version(1) >= '7')*state.M_.maximum_lag:end, :);
end
