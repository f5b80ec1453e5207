function pdc_keep(record, M_, options_)
% Keep a finished command's record. A run writes each to the stream, which outlives a crash.
% Without arguments, write those that were held back.
global pdc_
if nargin == 0
    cellfun(@stream, struct2cell(pdc_.stream.held_back));
    return
end
record.parameters = M_.params;
record.covariance = M_.Sigma_e;
pdc_.last_records.(record.kind) = record;
if ~pdc_.streaming
    return
end
record.number = ++pdc_.stream.count;
record.options = pdc_options(record.kind, options_);
pdc_mark('step', record.number);
pdc_.stream.bytes_left -= sizeof(record);
place = [{}, record.place];
site = sprintf('%d ', record.function, place{:});
if pdc_.stream.bytes_left < 0 && isfield(pdc_.stream.sites, site)
    % A long loop keeps its first passes whole, and its last. The others lose what is large.
    pdc_.stream.held_back.(site) = record;
    names = fieldnames(record);
    large = structfun(@sizeof, record) > 2000 & ~ismember(names, {'parameters', 'failure'});
    record = rmfield(record, names(large));
    record.shortened = any(large);
end
pdc_.stream.sites.(site) = true;
stream(record);
end

function stream(record)
save('-binary', '-append', [getenv('PDC_SCRATCH') '/stream'], 'record');
end
