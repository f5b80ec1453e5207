function part = pdc_with_sample(part)
% A part of a record, with the sample of data that this command read, if it read any.
global pdc_
if isfield(pdc_.estimation_facts, 'sample')
    part.sample = pdc_.estimation_facts.sample;
end
end
