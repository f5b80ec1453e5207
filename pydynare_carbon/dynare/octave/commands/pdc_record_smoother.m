function record = pdc_record_smoother(record, state, given, varargin)
% What calib_smoother found. Its first argument names the parameters, or is their values.
global pdc_
if isfield(state.oo_, 'SmoothedVariables') && isfield(pdc_.estimation_facts, 'sample')
    basis = strrep(merge(ischar(given.inputs{1}), given.inputs{1}, 'given values'), '_', ' ');
    record.smoothed = pdc_smoothed(state.options_, state.oo_, basis);
    record = pdc_with_filtered(record, state, basis);
end
end
