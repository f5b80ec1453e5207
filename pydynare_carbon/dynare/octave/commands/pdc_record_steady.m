function record = pdc_record_steady(record, state, varargin)
% What `steady` left.
record.steady_state = state.oo_.steady_state;
if ~pdc_finite(record.steady_state)
    error('pdc:steady_state', 'The steady state is not real and finite.');
end
end
