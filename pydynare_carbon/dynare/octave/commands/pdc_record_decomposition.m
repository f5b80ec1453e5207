function record = pdc_record_decomposition(record, state, varargin)
% The historical decomposition, by variable, cause and period. The last cause is the initial state.
parts = state.oo_.shock_decomposition(1:state.M_.orig_endo_nbr, 1:state.M_.exo_nbr + 1, :);
record.decomposition = pdc_with_sample(struct('values', parts));
end
