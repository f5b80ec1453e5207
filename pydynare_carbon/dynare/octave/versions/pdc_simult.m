function path = pdc_simult(start, M_, options_, oo_)
% A simulation under Dynare's own draws.
if pdc_is_five(M_)
    path = simult(start, oo_.dr, M_, options_, oo_);
    return
elseif isfield(M_, 'Skew_e')
    M_.csn = csn_update_specification(M_.Sigma_e, M_.Skew_e);
end
path = simult(start, oo_.dr, M_, options_);
end
