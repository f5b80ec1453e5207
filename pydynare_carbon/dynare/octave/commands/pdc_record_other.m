function record = pdc_record_other(record, varargin)
% A command whose output stays in oo_.
end
