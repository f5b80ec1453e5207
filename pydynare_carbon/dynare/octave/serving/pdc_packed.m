function bytes = pdc_packed(value)
% Any value as the bytes of a file, which Python reads only if the value is asked for (wire.py).
value = savable({value}){1};
name = fullfile(getenv('PDC_SCRATCH'), 'packed');
save('-binary', name, 'value');
file = fopen(name);
bytes = fread(file, Inf, '*uint8');
fclose(file);
unlink(name);
end

function values = savable(values)
% The cell with plain data in place of all objects in it.
for k = find(~(cellfun('isreal', values) | cellfun('isnumeric', values)) | cellfun('isclass', values, 'uint8'))(:)'
    value = values{k};
    if iscell(value)
        values{k} = savable(value);
    elseif ~isstruct(value)
        values{k} = plain(value);
    elseif numfields(value) && ~isempty(value)
        values{k} = cell2struct(savable(struct2cell(value)), fieldnames(value), 1);
    end
end
end

function value = plain(object)
% Dynare's time series and dates as data; any other object by its name.
value = ['<' class(object) '>'];
if isnumeric(object)
    value = double(object);
elseif is_function_handle(object)
    value = func2str(object);
elseif isa(object, 'dseries')
    value = struct('names', {object.name}, 'dates', {plain(object.dates)}, 'data', object.data);
elseif isa(object, 'dates')
    value = {};
    if ~isempty(object) && ~any(isnan(object.time(:)))
        value = strings(object);
    end
end
end
