function record = pdc_record_osr(record, state, given, out)
% The rule that `osr` chose, and the solution under it.
found = state.oo_;
if isstruct(out{1})
    found.osr = out{1};
end
if found.osr.error_indicator
    error('pdc:solver', 'osr found no rule under which the model has a solution.');
elseif ~pdc_finite(found.osr.objective_function)
    error('pdc:no_convergence', 'osr found no rule with a finite loss. A variable in the loss may have a unit root.');
end
[~, record.chosen] = ismember(fieldnames(found.osr.optim_params), state.M_.param_names);
record.loss = found.osr.objective_function;
pdc_release('osr', [record.chosen, 0*record.chosen]);
record = pdc_record_stochastic(record, state, given, out);
end
