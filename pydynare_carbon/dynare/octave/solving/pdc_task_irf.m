function found = pdc_task_irf(request, values)
% The responses to one shock.
global M_ options_ oo_
pdc_prepare(request, values);
pdc_solve([]);
found.responses = pdc_irfs(M_, options_, oo_.dr, request.horizon, request.shock, request.scale, 1:M_.orig_endo_nbr);
end
