function record = pdc_record_conditional_forecast(record, state, given, out)
% A conditional forecast, without the starting period that Dynare puts first.
if isempty(out)
    % Dynare 5 writes to the global oo_.
    out = {state.oo_.conditional_forecast};
end
found = out{1}.cond;
each = @(series, take) structfun(take, series, 'UniformOutput', false);
bands = struct('Mean', each(found.Mean, @(x) x(2:end)), 'HPDinf', each(found.ci, @(x) x(1, 2:end)), 'HPDsup', each(found.ci, @(x) x(2, 2:end)));
own = given.inputs{end};
if ~isfield(own, 'conditional_forecast') || ~isfield(own.conditional_forecast, 'conf_sig')
    own.conditional_forecast.conf_sig = 0.8;
end
record.conditional_forecast = pdc_with_sample(pdc_bands(bands, own.conditional_forecast.conf_sig));
basis = merge(isfield(own, 'parameter_set'), own, struct('parameter_set', 'posterior_mode')).parameter_set;
record.conditional_forecast.basis = strrep(merge(ischar(basis), basis, 'given values'), '_', ' ');
record.conditional_forecast.logs = state.options_.loglinear;
end
