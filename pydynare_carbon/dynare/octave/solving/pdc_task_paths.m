function found = pdc_task_paths(request, values)
% The whole file, for its perfect-foresight paths and one field of oo_.
global M_ oo_ pdc_
pdc_replay('pdc_body', request, values);
found = struct('paths', pdc_.found.paths, 'parameters', M_.params, 'field', oo_.(request.field));
end
