function record = pdc_task_paths(request, values)
% The record of the file's last path. With request.field, that field of oo_ at the file's end too.
global oo_
pdc_replay(merge(isfield(request, 'field'), 'pdc_body', 'pdc_paths'), request, values);
record = pdc_last_path();
if isempty(record)
    error('The file did not reach a command that computes a path.');
elseif isfield(request, 'field')
    record.field = oo_.(request.field);
end
end
