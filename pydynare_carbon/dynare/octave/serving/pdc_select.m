function pdc_select(request)
% Make the request's model the current one.
folder = char(request.folder);
if strcmp(current(), folder) && strcmp(pwd(), folder)
    return
end
pdc_forget();
cd(folder);
warning_config();
warning('off', 'Octave:shadowed-function');
evalin('base', 'pdc_header');
global pdc_
if ~strcmp(request.task, 'run')
    % One Octave runs on each core, and Dynare's own threads would fight them.
    pdc_.saved{2}.threads = single_threaded(pdc_.saved{2}.threads);
end
pdc_.globals = who('global');
pdc_.reads_info = request.reads_info;
pdc_.stateful = {};
for file = glob('*.m')'
    if ~isempty(strfind(fileread(file{1}), 'persistent'))
        pdc_.stateful{end+1} = file{1}(1:end-2);
    end
end
pdc_.folder = folder;
end

function folder = current()
folder = '';
if any(strcmp(who('global'), 'pdc_'))
    global pdc_
    if isfield(pdc_, 'folder')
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
