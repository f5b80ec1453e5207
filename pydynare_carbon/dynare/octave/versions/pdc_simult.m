function [path, shocks] = pdc_simult(start, M_, options_, oo_)
% A simulation under Dynare's own draws.
if pdc_is_five(M_)
    [path, oo_] = simult(start, oo_.dr, M_, options_, oo_);
    shocks = oo_.exo_simul;
    return
elseif isfield(M_, 'Skew_e')
    M_.csn = csn_update_specification(M_.Sigma_e, M_.Skew_e);
end
[path, shocks] = simult(start, oo_.dr, M_, options_);
end
