function record = pdc_with_filtered(record, state, basis)
% The record with the filter's one-step forecasts, and with what a counterfactual starts from.
[M_, options_, oo_] = deal(state.M_, state.options_, state.oo_);
linear = pdc_linear_history(M_, options_, oo_);
own = 1:M_.orig_endo_nbr;
if ~isempty(linear)
    values = linear.centre + linear.offsets + linear.slopes + linear.transition*linear.updated(linear.states, :);
    variables = cell2struct(num2cell(values(own, :), 2), M_.endo_names(own), 1);
    first = linear.centre + linear.deviations(:, 1);
    shocks = cellfun(@(name) oo_.SmoothedShocks.(name)(:), M_.exo_names(:)', 'UniformOutput', false);
    record.replay = struct('first', first, 'impact', linear.impact, 'shocks', [shocks{:}], 'logs', options_.loglinear, ...
                           'levels', (linear.centre + linear.deviations)(own, :)', 'groups', {pdc_shock_groups(M_, '')});
elseif isfield(oo_, 'FilteredVariables') && ~isfield(oo_.FilteredVariables, 'Mean')
    variables = oo_.FilteredVariables;
else
    return
end
record.filtered = pdc_with_sample(struct('variables', variables, 'basis', basis, 'logs', options_.loglinear));
end
