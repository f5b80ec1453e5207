function own = pdc_options(kind, options_)
% The options that shape a kind of command. All of options_ would outweigh most results.
names = {'solve_algo', 'solve_tolf', 'homotopy_mode'};
switch kind
    case 'check'
        names = [names, {'qz_criterium', 'qz_zero_threshold'}];
    case {'stochastic', 'osr', 'heterogeneity', 'planner'}
        names = {'order', 'pruning', 'periods', 'drop', 'replic', 'irf', 'irf_shocks', 'relative_irf', 'ar', ...
                 'hp_filter', 'one_sided_hp_filter', 'bandpass', 'loglinear', 'nomoments', 'qz_criterium', ...
                 'conditional_variance_decomposition', 'partial_information'};
        names = [names, {'osr'}(strcmp(kind, 'osr'))];
    case 'foresight'
        names = {'periods', 'simul', 'dynatol', 'stack_solve_algo', 'no_homotopy', 'linear_approximation', 'lmmcp'};
    case 'occbin'
        options_ = options_.occbin.simul;
        names = {'periods', 'maxit', 'check_ahead_periods', 'curb_retrench', 'periodic_solution'};
    case 'extended_path'
        names = {'ep'};
    case {'estimation', 'smoother', 'decomposition', 'forecast', 'conditional_forecast', 'other'}
        names = {'order', 'periods', 'datafile', 'first_obs', 'nobs', 'presample', 'prefilter', 'mode_compute', ...
                 'mh_replic', 'mh_nblck', 'parameter_set'};
end
own = struct();
for name = names(isfield(options_, names))
    own.(name{1}) = options_.(name{1});
end
end
