function [oo_, aside] = pdc_set_aside(oo_, kind)
% oo_ without the results of earlier commands of a kind, and those results. Dynare overwrites only
% what it computes again, and the rest would pass for new. The kind is 'stochastic' by default.
if nargin > 1 && strcmp(kind, 'estimation')
    names = {'posterior_mean', 'MarginalDensity', 'Smoother', 'SmoothedVariables', 'SmoothedShocks', 'UpdatedVariables', ...
             'FilteredVariables', 'forecast', 'PointForecast', 'MeanForecast', 'PosteriorIRF', 'mom'};
    names = names(isfield(oo_, names));
    aside = rmfield(oo_, setdiff(fieldnames(oo_), names));
    oo_ = rmfield(oo_, names);
    return
end
names = {'mean', 'var', 'autocorr', 'variance_decomposition', 'conditional_variance_decomposition', ...
         'irfs', 'endo_simul', 'planner_objective_value'};
aside = struct();
for name = names(isfield(oo_, names))
    aside.(name{1}) = oo_.(name{1});
    oo_.(name{1}) = [];
end
end
