function responses = pdc_task_irf(request, values)
% The responses to some shocks.
global M_ options_ oo_
pdc_recall(request, values);
responses = pdc_irfs(M_, options_, oo_, request.horizon, request.shocks, request.scale, 1:M_.orig_endo_nbr, request.start);
end
