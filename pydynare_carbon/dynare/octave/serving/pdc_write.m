function pdc_write(file, value)
% Write any value as a stream of doubles. wire.py gives the format and reads it.
if isnumeric(value) || islogical(value)
    if issparse(value) && numel(value) > 1e7
        [rows, columns, entries] = find(value);
        pdc_write(file, struct('size', size(value), 'rows', rows, 'columns', columns, 'values', entries));
        return
    end
    fwrite(file, [iscomplex(value) + 2*islogical(value), ndims(value), size(value)], 'double');
    fwrite(file, full(real(double(value))), 'double');
    if iscomplex(value)
        fwrite(file, full(imag(value)), 'double');
    end
elseif ischar(value)
    fwrite(file, [3, ndims(value), size(value), double(value(:))'], 'double');
elseif iscell(value)
    fwrite(file, [4, ndims(value), size(value)], 'double');
    for k = 1:numel(value)
        pdc_write(file, value{k});
    end
elseif isstruct(value)
    fwrite(file, [5, ndims(value), size(value)], 'double');
    pdc_write(file, fieldnames(value));
    fields = struct2cell(value);
    for k = 1:numel(fields)
        pdc_write(file, fields{k});
    end
else
    pdc_write(file, plain(value));
end
end

function value = plain(object)
% Dynare's time series and dates as data; any other object by its name.
value = ['<' class(object) '>'];
if is_function_handle(object)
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
