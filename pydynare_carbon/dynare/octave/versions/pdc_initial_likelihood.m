function value = pdc_initial_likelihood(in)
% The log likelihood, or posterior, from the arguments of initial_estimation_checks, which only prints it.
oo_ = in(10);
if ~pdc_is_five(in{5})
    oo_ = {oo_{1}.dr, oo_{1}.steady_state, oo_{1}.exo_steady_state, oo_{1}.exo_det_steady_state};
end
value = -feval(in{[1:4, 7, 5, 6, 8, 9]}, oo_{:});
end
