function record = pdc_record_heterogeneity(record, state, varargin)
% The aggregate results of heterogeneity_simulate.
[M_, oo_] = deal(state.M_, state.oo_);
record.steady_state = oo_.heterogeneity.mat.y;
if isfield(oo_, 'irfs') && isstruct(oo_.irfs) && state.options_.irf > 0
    record.responses = struct('series', oo_.irfs, 'relative', state.options_.relative_irf);
end
if isempty(oo_.endo_simul)
    return
elseif ~pdc_finite(oo_.endo_simul)
    error('pdc:no_convergence', 'The simulation is not real and finite.');
end
path = struct('values', oo_.endo_simul(1:M_.orig_endo_nbr, :)', 'first', 1);
if isempty(M_.det_shocks)
    record.simulation = path;
else
    path.exogenous = oo_.exo_simul(M_.maximum_lag + (1:rows(path.values)), :);
    record.path = path;
end
end
