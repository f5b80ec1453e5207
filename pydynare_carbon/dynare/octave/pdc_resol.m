function [dr, info, params] = pdc_resol(only_check, M_, options_, oo_)
% Dynare's resol, whose arguments differ between versions 5 and 6.
if isempty(options_.qz_criterium)
    options_.qz_criterium = 1 + 1e-6;
end
if M_.dynare_version(1) == '5'
    oo_.dr = set_state_space(oo_.dr, M_, options_);
    [dr, info, M_] = resol(only_check, M_, options_, oo_);
    params = M_.params;
else
    [dr, info, params] = resol(only_check, M_, options_, set_state_space(oo_.dr, M_), ...
                               oo_.steady_state, oo_.exo_steady_state, oo_.exo_det_steady_state);
end
end
