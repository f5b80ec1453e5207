function stopped_with = pdc_replay(script, request, values)
% Run the file's statements from a clean state, with these values on their lines.
% Gives what pdc_take_over stopped the file with, or [] if nothing did.
global pdc_
present = who('global');
if numel(present) > numel(pdc_.model.global_names)
    added = setdiff(present, pdc_.model.global_names);
    clear('-global', added{:});
end
if ~isempty(pdc_.model.stateful_functions)
    clear('-functions', pdc_.model.stateful_functions{:});
end
if pdc_.model.changes_path
    folders = ostrsplit(path(), pathsep());
    added = folders(~ismember(folders, pdc_.model.path_folders));
    if ~isempty(added)
        rmpath(added{:});
    end
    cd(char(request.folder));
end
% NaN leaves a line as it is.
given = ~isnan(values(:));
pdc_.given.slots = request.slots(given, :);
pdc_.given.values = reshape(values(given), [], 1);
pdc_.given.enforced = true(size(pdc_.given.values));
plain = pdc_.given.slots(:, 2) == 0;
pdc_.given.parameters = NaN(pdc_.model.declared{1}.param_nbr, 1);
pdc_.given.parameters(pdc_.given.slots(plain, 1)) = pdc_.given.values(plain);

% What pdc_command and pdc_keep go by.
pdc_.in_command = pdc_.stop_at_command = pdc_.past_last_path = false;
pdc_.place = pdc_.stopped_with = pdc_.last_stochastic = pdc_.last_failure = [];
pdc_.last_records = pdc_.estimation_facts = struct();
pdc_.estimation_plan = pdc_plan(request);
[pdc_.search.count, pdc_.search.guesses, pdc_.search.stop_at] = deal(0, request.guesses, request.stop_at);
pdc_.notes = {};
pdc_.quick_paths = request.quick;
pdc_.streaming = strcmp(request.task, 'run');
if pdc_.streaming
    [pdc_.stream.sites, pdc_.stream.held_back, pdc_.stream.count, pdc_.stream.bytes_left] = deal(struct(), struct(), 0, 3e7);
    [~] = unlink([getenv('PDC_SCRATCH') '/stream']);
end
% As at the start of a Dynare run.
rand('state', 0);
randn('state', 0);
try
    evalin('base', script);
catch problem
    % What follows the last path, such as plotting, takes nothing from it.
    has_path = pdc_.past_last_path && any(isfield(pdc_.last_records, {'foresight', 'occbin'}));
    if isempty(pdc_.stopped_with) && ~has_path
        rethrow(problem);
    end
end
if pdc_.search.stop_at && pdc_.search.count == pdc_.search.stop_at
    error('pdc:stop', 'pdc_walk has what it came for.');
end
stopped_with = pdc_.stopped_with;
end
