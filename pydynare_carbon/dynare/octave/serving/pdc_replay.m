function pdc_replay(script, request, values)
% Run the file's statements from a clean state, with these values on their lines.
global pdc_
present = who('global');
if numel(present) > numel(pdc_.globals)
    added = setdiff(present, pdc_.globals);
    clear('-global', added{:});
end
if ~isempty(pdc_.stateful)
    clear('-functions', pdc_.stateful{:});
end
if pdc_.moves
    folders = ostrsplit(path(), pathsep());
    added = folders(~ismember(folders, pdc_.path));
    if ~isempty(added)
        rmpath(added{:});
    end
    cd(pdc_.folder);
end
% NaN leaves a line as it is.
given = ~isnan(values(:));
pdc_.slots = request.slots(given, :);
pdc_.values = reshape(values(given), [], 1);
pdc_.held = true(size(pdc_.values));
plain = pdc_.slots(:, 2) == 0;
pdc_.resized = ~all(plain);
pdc_.value = NaN(pdc_.saved{1}.param_nbr, 1);
pdc_.value(pdc_.slots(plain, 1)) = pdc_.values(plain);
pdc_.fixed = ~isnan(pdc_.value);

% What pdc_command and pdc_keep go by.
pdc_.inside = pdc_.taking_over = pdc_.enough = false;
pdc_.place = pdc_.taken = pdc_.latest = pdc_.failure = [];
pdc_.last = pdc_.seen = struct();
pdc_.plan = pdc_plan(request);
pdc_.searches = 0;
pdc_.notes = {};
pdc_.quick = request.quick;
pdc_.streaming = strcmp(request.task, 'run');
if pdc_.streaming
    [pdc_.sites, pdc_.held_back, pdc_.count, pdc_.room] = deal(struct(), struct(), 0, 3e7);
    [~] = unlink([getenv('PDC_SCRATCH') '/stream']);
end
pdc_.started = tic();
% As at the start of a Dynare run.
rand('state', 0);
randn('state', 0);
try
    evalin('base', script);
catch problem
    if isempty(pdc_.taken)
        rethrow(problem);
    end
end
if pdc_.stop_at && pdc_.searches == pdc_.stop_at
    error('pdc:stop', 'pdc_walk has what it came for.');
end
end
