function done = pdc_serve(request)
% Answer one request from Python. The reply goes to a file (pdc_write).
scratch = getenv('PDC_SCRATCH');
switch request.task
    case 'is_free'
        pdc_forget();
        name = char(request.name);
        reply = ~(exist(name) || iskeyword(name) || ~isempty(meta.package.fromName(name)));
    otherwise
        % Python's commands come on standard input. A program that a file starts must not
        % wait there for a person.
        detached = strcmp(request.task, 'run') && take_input('/dev/tty') && take_input('/dev/null');
        reply = each_point(request, fullfile(scratch, 'progress'));
        if detached
            take_input('/dev/tty');
        end
end
file = fopen(fullfile(scratch, 'reply'), 'w');
pdc_write(file, reply);
if ~isempty(ferror(file)) || fflush(file) ~= 0 || fclose(file) ~= 0
    error('The scratch folder %s is full.', scratch);
end
done = 1;
end

function replies = each_point(request, progress)
% Each row of request.values is a point. A failure ends its own point only.
replies = cell(1, request.count);
values = reshape(request.values, request.count, []);
request.slots = reshape(request.slots, [], 2);
for k = 1:request.count
    replies{k} = pdc_point(request, values(k, :));
    pdc_mark('point', k);
    % Opened anew each time, since a user's file may close all files.
    file = fopen(progress, 'a');
    fputs(file, '.');
    fclose(file);
end
end

function done = take_input(device)
file = fopen(device, 'r');
done = file >= 0;
if done
    dup2(file, stdin);
    fclose(file);
end
end
