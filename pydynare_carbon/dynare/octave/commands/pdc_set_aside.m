function [oo_, aside] = pdc_set_aside(oo_)
% oo_ without the results of earlier stochastic commands, and those results.
names = {'mean', 'var', 'autocorr', 'variance_decomposition', 'conditional_variance_decomposition', ...
         'irfs', 'endo_simul', 'planner_objective_value'};
aside = struct();
for name = names(isfield(oo_, names))
    aside.(name{1}) = oo_.(name{1});
    oo_.(name{1}) = [];
end
end
