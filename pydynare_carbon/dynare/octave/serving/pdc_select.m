function pdc_select(request, values)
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
model = evalin('base', 'pdc_model');
if ~running
    % One Octave runs on each core, and Dynare's own threads would fight them.
    model.declared{2}.threads = single_threaded(model.declared{2}.threads);
end
pdc_load_packages(evalin('base', 'pdc_called'));
global pdc_
model.reusable_folder = merge(running, '', folder);
model.loaded_at = double(tic());
model.global_names = who('global');
model.path_folders = ostrsplit(path(), pathsep());
[model.variable_order, model.state_names] = deal([]);
pdc_ = pdc_new_state(model, request, values);
end

function threads = single_threaded(threads)
if isstruct(threads)
    threads = structfun(@single_threaded, threads, 'UniformOutput', false);
else
    threads = 1;
end
end
