function stopped_with = pdc_replay(script, request, values)
% Run the file's statements from a clean state, with these values on their lines.
% Gives what pdc_take_over stopped the file with, or [] if nothing did.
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
    cd(char(request.folder));
end
% NaN leaves a line as it is.
given = ~isnan(values(:));
pdc_.slots = request.slots(given, :);
pdc_.values = reshape(values(given), [], 1);
pdc_.held = true(size(pdc_.values));
plain = pdc_.slots(:, 2) == 0;
pdc_.value = NaN(pdc_.saved{1}.param_nbr, 1);
pdc_.value(pdc_.slots(plain, 1)) = pdc_.values(plain);

% What pdc_command and pdc_keep go by.
pdc_.inside = pdc_.taking_over = pdc_.enough = false;
pdc_.place = pdc_.taken = pdc_.latest = pdc_.failure = [];
pdc_.last = pdc_.seen = struct();
pdc_.plan = pdc_plan(request);
[pdc_.searches, pdc_.guesses, pdc_.stop_at] = deal(0, request.guesses, request.stop_at);
pdc_.notes = {};
pdc_.quick = request.quick;
pdc_.streaming = strcmp(request.task, 'run');
if pdc_.streaming
    [pdc_.sites, pdc_.held_back, pdc_.count, pdc_.room] = deal(struct(), struct(), 0, 3e7);
    [~] = unlink([getenv('PDC_SCRATCH') '/stream']);
end
% As at the start of a Dynare run.
rand('state', 0);
randn('state', 0);
try
    evalin('base', script);
catch problem
    % What follows the last path, such as plotting, takes nothing from it.
    has_path = pdc_.enough && any(isfield(pdc_.last, {'foresight', 'occbin'}));
    if isempty(pdc_.taken) && ~has_path
        rethrow(problem);
    end
end
if pdc_.stop_at && pdc_.searches == pdc_.stop_at
    error('pdc:stop', 'pdc_walk has what it came for.');
end
stopped_with = pdc_.taken;
end
