function [dr, info, params] = pdc_resol(only_check, M_, options_, oo_)
% Dynare's resol, whose arguments differ between versions 5 and 6.
if isempty(options_.qz_criterium)
    options_.qz_criterium = 1 + 1e-6;
end
five = pdc_is_five(M_);
% The ordering of variables depends on the equations alone, and takes a seventh of a solve.
global pdc_
if isempty(pdc_.model.variable_order)
    check_model(M_);
    if five
        pdc_.model.variable_order = set_state_space(struct(), M_, options_);
    else
        pdc_.model.variable_order = set_state_space(struct(), M_);
    end
end
oo_.dr = pdc_.model.variable_order;
if five
    [dr, info, M_] = resol(only_check, M_, options_, oo_);
    params = M_.params;
else
    [dr, info, params] = resol(only_check, M_, options_, oo_.dr, ...
                               oo_.steady_state, oo_.exo_steady_state, oo_.exo_det_steady_state);
end
end
