function found = pdc_task_solve(request, values)
% One solution in full.
global M_ options_ oo_
pdc_prepare(request, values);
listed = 1:M_.orig_endo_nbr;
pdc_solve(listed);
found = pdc_stochastic(M_, options_, oo_);
if options_.order == 1 || options_.pruning || request.settle
    found.settled = pdc_stochastic_steady_state(M_, options_, oo_.dr);
end
if request.horizon > 0
    found.responses = pdc_irfs(M_, options_, oo_.dr, request.horizon, 1:M_.exo_nbr, 1, listed);
end
if request.workspace
    found.workspace = struct('M_', M_, 'oo_', oo_, 'options_', options_);
end
end
