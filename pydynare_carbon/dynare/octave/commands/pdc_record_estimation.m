function record = pdc_record_estimation(record, state, given, varargin)
% The estimates, what was computed with them, and the model at them.
[M_, options_, oo_] = deal(state.M_, state.options_, state.oo_);
try
    record = with_results(record, state, given);
catch problem
    % Dynare has many kinds of estimation, and hours of one must not be lost for a label.
    record.notes = {['The results of this estimation are only in `oo_` and the log: ' problem.message]};
end
if ~options_.discretionary_policy
    options_.qz_criterium = [];
    [stability, steady_state] = pdc_stability(M_, options_, oo_);
    if isfield(stability, 'eigenvalues')
        [record.stability, record.steady_state] = deal(stability, steady_state);
    end
end
end

function record = with_results(record, state, given)
global pdc_
[M_, oo_, facts] = deal(state.M_, state.oo_, pdc_.estimation_facts);
by_moments = strcmp(record.function, 'mom.run');
[results, before] = deal(oo_, given.oo_);
if by_moments
    results = oo_.mom;
    before = merge(isfield(before, 'mom'), before, struct('mom', struct())).mom;
end
% oo_ may still hold what an earlier command left.
fresh = @(name) isfield(results, name) && ~(isfield(before, name) && isequaln(before.(name), results.(name)));
sampled = fresh('posterior_mean') || (isfield(results, 'posterior_mean') && isfield(facts, 'folder'));
if sampled || isfield(facts, 'mode')
    record.estimates = pdc_record_estimates(M_, results, sampled, facts);
    record.chosen = record.estimates.what(record.estimates.what(:, 1) == 6, 2);
elseif isfield(facts, 'initial_density')
    record.estimates = struct('what', [], 'measures', at_given_values(facts.initial_density));
end
if ~by_moments
    record = with_series(record, state, sampled, fresh, pdc_.estimation_plan);
end
end

function measures = at_given_values(density)
global bayestopt_
priors = isfield(bayestopt_, 'pshape') && any(bayestopt_.pshape > 0);
measures = struct(merge(priors, 'log_posterior', 'log_likelihood'), density);
end

function record = with_series(record, state, sampled, fresh, plan)
global bayestopt_ estim_params_
[M_, options_, oo_] = deal(state.M_, state.options_, state.oo_);
if fresh('SmoothedVariables') || (options_.smoother && isfield(oo_, 'SmoothedVariables'))
    if sampled && options_.smoother && isfield(oo_.SmoothedVariables, 'Mean')
        [state.oo_.SmoothedVariables, state.oo_.SmoothedShocks] = deal(oo_.SmoothedVariables.Mean, oo_.SmoothedShocks.Mean);
    end
    record = pdc_record_smoother(record, state);
    if plan.active && ~options_.occbin.smoother.status && ~options_.dsge_var
        options_.parameter_set = merge(sampled, 'posterior_mean', 'calibration');
        options_.no_graph.shock_decomposition = true;
        evalc('state.oo_ = shock_decomposition(M_, oo_, options_, {}, bayestopt_, merge(sampled, estim_params_, []));');
        record = pdc_record_decomposition(record, state);
    end
end
if options_.forecast > 0 && sampled && isfield(oo_, 'PointForecast')
    record.forecast = pdc_with_sample(pdc_bands(oo_.PointForecast, options_.mh_conf_sig));
elseif options_.forecast > 0 && ~sampled && isfield(oo_, 'forecast')
    record = pdc_record_forecast(record, state, [], {oo_.forecast});
end
if options_.bayesian_irf && sampled && isfield(oo_, 'PosteriorIRF')
    record.posterior_responses = pdc_bands(oo_.PosteriorIRF.dsge, options_.mh_conf_sig);
end
end
