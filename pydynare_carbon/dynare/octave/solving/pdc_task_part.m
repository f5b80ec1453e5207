function found = pdc_task_part(request, values)
% One more part of a solution.
pdc_recall(request, values);
found = pdc_part(request.part, request);
end
