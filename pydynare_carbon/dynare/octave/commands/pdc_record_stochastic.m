function record = pdc_record_stochastic(record, state, given, out)
% What stoch_simul left, by itself or as the end of another command. out{1} is its `info`.
[M_, options_, oo_] = deal(state.M_, state.options_, state.oo_);
if ~isempty(out) && isnumeric(out{1}) && out{1}(1)
    error('pdc:solver', '%s', get_error_message(out{1}, options_));
end
options_.partial_information = given.options_.partial_information;
record.method = pdc_method(M_, options_);
record = pdc_record_moments(pdc_record_rules(record, M_, options_, oo_), M_, options_, oo_);
if isfield(oo_, 'irfs') && isstruct(oo_.irfs)
    record.responses = struct('series', oo_.irfs, 'relative', options_.relative_irf);
end
if isfield(oo_, 'planner_objective_value') && ~isempty(oo_.planner_objective_value)
    record.planner = oo_.planner_objective_value;
end
end
