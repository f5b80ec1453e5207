function part = pdc_with_sample(part)
% A part of a record, with the sample of data that this command read, if it read any.
global pdc_
if isfield(pdc_.seen, 'sample')
    part.sample = pdc_.seen.sample;
end
end
