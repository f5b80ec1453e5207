function bands = pdc_with_errors(bands, M_, options_, oo_)
% Forecasts with `errors`: by variable, the variance that shocks give to the error at each horizon.
if options_.occbin.smoother.status || ~isfield(oo_.dr, 'ghu')
    return
end
rules = pdc_linear_rules(M_, options_, oo_.dr);
names = fieldnames(bands.mean);
variances = zeros(M_.endo_nbr, numel(bands.mean.(names{1})));
response = rules.impact;
for horizon = 1:columns(variances)
    variances(:, horizon) = sum((response*M_.Sigma_e).*response, 2);
    response = rules.transition*response(rules.states, :);
end
bands.errors = cell2struct(num2cell(cumsum(variances, 2), 2), M_.endo_names(:), 1);
end
