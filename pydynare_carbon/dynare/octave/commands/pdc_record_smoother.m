function record = pdc_record_smoother(record, state, varargin)
% The smoothed variables and shocks, and the data that they were found from.
global pdc_
if isfield(state.oo_, 'SmoothedVariables') && isfield(pdc_.seen, 'sample')
    record.smoothed = pdc_with_sample(struct('variables', state.oo_.SmoothedVariables, 'shocks', state.oo_.SmoothedShocks));
end
end
