function found = pdc_task_statistics(request, values)
% The numbers behind some statistics of a solution.
global M_ options_ oo_
pdc_recall(request, values);
found = pdc_statistics(M_, options_, oo_, request.atoms, request.start);
end
