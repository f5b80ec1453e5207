function record = pdc_record_planner(record, state, given, out)
% What evaluate_planner_objective gave.
record.planner = out{1};
end
