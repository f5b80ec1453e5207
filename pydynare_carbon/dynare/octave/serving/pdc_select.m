function pdc_select(request)
% Make the request's model the current one.
global pdc_
folder = char(request.folder);
% A run starts as plain Dynare does, and leaves nothing that a solve could count on.
running = strcmp(request.task, 'run');
if ~running && isstruct(pdc_) && strcmp(pdc_.model.reusable_folder, folder)
    return
end
pdc_forget();
cd(folder);
warning_config();
warning('off', 'Octave:shadowed-function');
evalin('base', 'pdc_header');
global pdc_
if ~running
    % One Octave runs on each core, and Dynare's own threads would fight them.
    pdc_.model.declared{2}.threads = single_threaded(pdc_.model.declared{2}.threads);
end
pdc_.model.global_names = who('global');
pdc_load_packages(evalin('base', 'pdc_called'));
pdc_.model.path_folders = ostrsplit(path(), pathsep());
pdc_.model.loaded_at = double(tic());
[pdc_.model.variable_order, pdc_.model.state_names, pdc_.last_failure, pdc_.streaming] = deal([]);
pdc_.model.reusable_folder = merge(running, '', folder);
end

function threads = single_threaded(threads)
if isstruct(threads)
    threads = structfun(@single_threaded, threads, 'UniformOutput', false);
else
    threads = 1;
end
end
