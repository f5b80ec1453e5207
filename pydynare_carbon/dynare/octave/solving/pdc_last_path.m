function record = pdc_last_path()
% The record of the last deterministic path, or []. If that failed, no retry followed: an error.
global pdc_
record = [];
for kind = {'occbin', 'foresight'}(isfield(pdc_.last_records, {'occbin', 'foresight'}))
    record = pdc_.last_records.(kind{1});
end
if isfield(record, 'failure')
    pdc_.last_failure = record.failure;
    error('%s', record.failure.cause);
end
end
