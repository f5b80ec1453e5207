function pdc_replay(script, request, values)
% Run the file's statements from a clean state, with these values on their calibration lines.
global pdc_
present = who('global');
if numel(present) > numel(pdc_.globals)
    added = setdiff(present, pdc_.globals);
    clear('-global', added{:});
end
if ~isempty(pdc_.stateful)
    clear('-functions', pdc_.stateful{:});
end
count = pdc_.saved{1}.param_nbr;
pdc_.fixed = false(count, 1);
pdc_.value = zeros(count, 1);
% NaN leaves a line as it is.
pdc_.fixed(request.parameters) = ~isnan(values);
pdc_.value(request.parameters) = values;
pdc_.found = struct();
pdc_.estimating = strcmp(request.task, 'run');
pdc_.started = tic();
% As at the start of a Dynare run.
rand('state', 0);
randn('state', 0);
evalin('base', script);
end
