function record = pdc_record_smoother(record, state, varargin)
% The smoothed variables and shocks, and the data that they were found from.
smoothed = pdc_with_sample(struct());
if isfield(state.oo_, 'SmoothedVariables') && isfield(smoothed, 'sample')
    [smoothed.variables, smoothed.shocks] = deal(state.oo_.SmoothedVariables, state.oo_.SmoothedShocks);
    record.smoothed = smoothed;
end
end
