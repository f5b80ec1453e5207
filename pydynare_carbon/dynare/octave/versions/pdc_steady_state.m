function [ys, info, params] = pdc_steady_state(guess, M_, options_, oo_)
% Dynare's search for the steady state.
checked = ~options_.steadystate.nocheck;
if pdc_is_five(M_)
    [ys, params, info] = evaluate_steady_state(guess, M_, options_, oo_, checked);
else
    exogenous = [oo_.exo_steady_state; oo_.exo_det_steady_state];
    [ys, params, info] = evaluate_steady_state(guess, exogenous, M_, options_, checked);
end
end
