function stopped_with = pdc_replay(script, request, values)
% Run the file's statements from a clean state, with these values on their lines.
% Gives what pdc_take_over stopped the file with, or [] if nothing did.
global pdc_
model = pdc_.model;
present = who('global');
if numel(present) > numel(model.global_names)
    added = setdiff(present, model.global_names);
    clear('-global', added{:});
end
if ~isempty(model.stateful_functions)
    clear('-functions', model.stateful_functions{:});
end
if model.changes_path
    folders = ostrsplit(path(), pathsep());
    added = folders(~ismember(folders, model.path_folders));
    if ~isempty(added)
        rmpath(added{:});
    end
    cd(char(request.folder));
end
pdc_ = pdc_new_state(model, request, values);
if pdc_.streaming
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
