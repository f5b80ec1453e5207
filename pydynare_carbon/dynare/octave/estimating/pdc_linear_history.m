function found = pdc_linear_history(M_, options_, oo_)
% The latest smoothing in the terms of the first-order rules, with a row for every variable:
%   smoothed = centre + deviations + offsets
%   deviations(:, t) = transition*deviations(states, t - 1) + impact*shocks(:, t)
% The offsets are what observation_trends and prefilter add; they rise by `slopes` each period.
% [] where the smoother was not the linear one, or did not keep every variable.
found = [];
if options_.occbin.smoother.status || options_.dsge_var || ~isfield(oo_, 'Smoother') ...
   || ~all(isfield(oo_.Smoother, {'Constant', 'Trend'})) || ~all(isfield(oo_.SmoothedVariables, M_.endo_names))
    return
end
rows_of = @(series) cell2mat(cellfun(@(name) series.(name)(:)', M_.endo_names(:), 'UniformOutput', false));
found = pdc_linear_rules(M_, options_, oo_.dr);
constants = rows_of(oo_.Smoother.Constant);
found.centre = constants(:, 1);
% Under prefilter, the constant of an observed variable is its mean in the data.
levels = oo_.Smoother.SteadyState(options_.varobs_id);
found.centre(options_.varobs_id) = merge(logical(options_.loglinear), log(levels), levels);
found.offsets = constants + rows_of(oo_.Smoother.Trend) - found.centre;
found.slopes = oo_.Smoother.TrendCoeffs(:);
found.deviations = rows_of(oo_.SmoothedVariables) - found.offsets - found.centre;
found.updated = rows_of(oo_.UpdatedVariables) - found.offsets - found.centre;
end
