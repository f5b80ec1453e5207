function record = pdc_record_check(record, state, varargin)
% What `check` found. It gives back only the eigenvalues, so the verdict is computed again.
[record.stability, record.steady_state] = pdc_stability(state.M_, state.options_, state.oo_);
end
