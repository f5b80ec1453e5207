function pdc_select(request)
% Make the request's model the current one.
folder = char(request.folder);
% A run starts as plain Dynare does, and leaves nothing that a solve could count on.
running = strcmp(request.task, 'run');
if strcmp(current(), folder) && ~running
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
    pdc_.saved{2}.threads = single_threaded(pdc_.saved{2}.threads);
end
pdc_.globals = who('global');
pdc_.path = ostrsplit(path(), pathsep());
pdc_load_packages(pdc_.calls);
pdc_.folder = folder;
pdc_.reusable = ~running;
end

function folder = current()
folder = '';
if any(strcmp(who('global'), 'pdc_'))
    global pdc_
    if isfield(pdc_, 'reusable') && pdc_.reusable
        folder = pdc_.folder;
    end
end
end

function threads = single_threaded(threads)
if isstruct(threads)
    threads = structfun(@single_threaded, threads, 'UniformOutput', false);
else
    threads = 1;
end
end
