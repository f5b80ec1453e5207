function pdc_serve()
% Answer Python's requests, each of which oct2py announces with the line `pdc_serve();`.
% Octave's own prompt looks through all of Dynare's folders for every line that it reads, which
% takes longer than a small solve. So this shows the prompt and takes the next line itself.
while true
    answer();
    terminal = fopen('/dev/tty', 'r');
    if terminal < 0
        return
    end
    puts(PS1());
    fflush(stdout);
    line = fscanf(terminal, '%s', 1);
    fclose(terminal);
    if isempty(line)
        return
    end
end
end

function answer()
% Both the request and the reply are files in the scratch folder.
scratch = [getenv('PDC_SCRATCH') '/'];
% Python may have deleted the folder that the last request ended in. Octave fails there as soon
% as its path changes.
try
    [~] = pwd();
catch
    cd(scratch);
    pdc_forget();
end
request = load('-binary', [scratch 'request']).request;
switch request.task
    case 'is_free'
        pdc_forget();
        cd(scratch);
        name = char(request.name);
        reply = ~(exist(name) || iskeyword(name) || ~isempty(meta.package.fromName(name)));
    otherwise
        % Python's commands come on standard input. A program that a file starts must not
        % wait there for a person.
        detached = strcmp(request.task, 'run') && take_input('/dev/tty') && take_input('/dev/null');
        reply = each_point(request);
        if detached
            take_input('/dev/tty');
        end
end
save('-binary', [scratch 'reply'], 'reply');
end

function replies = each_point(request)
% Each row of request.values is a point. A failure ends its own point only.
replies = cell(1, request.count);
values = reshape(request.values, request.count, []);
request.slots = reshape(request.slots, [], 2);
for k = 1:request.count
    request.point = k;
    replies{k} = pdc_point(request, values(k, :));
    if k == request.count
        break
    end
    pdc_mark('point', k);
    pdc_progress();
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
