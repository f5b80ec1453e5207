function record = pdc_task_solve(request, values)
% One solution. Its moments are left for later if the file and the request both do without them.
global M_ options_ oo_ pdc_
pdc_prepare(request, values);
everything = 1:M_.orig_endo_nbr;
deferred = options_.nomoments && ~request.moments;
method = pdc_method(M_, options_);
options = pdc_options('stochastic', options_);
pdc_solve(everything(~deferred & everything));
state = pdc_state({}, {});
record = struct('function', 'stoch_simul', 'kind', 'stochastic', 'place', pdc_.place, 'options', options, ...
                'parameters', M_.params, 'covariance', M_.Sigma_e, 'deferred', deferred);
record = pdc_record_stochastic(record, state, state, {});
record.method = method;
if pdc_has_rule()
    [record.chosen, record.loss] = deal(pdc_.last.osr.chosen, pdc_.last.osr.loss);
end
if options_.order == 1 || (options_.pruning && options_.order < 4) || request.settle
    record.settled = pdc_stochastic_steady_state(M_, options_, oo_.dr);
end
if request.horizon > 0
    record.from_rest = pdc_irfs(M_, options_, oo_, request.horizon, 1:M_.exo_nbr, 1, everything);
end
if request.planner
    record.planner = evaluate_planner_objective(M_, options_, oo_);
end
if request.workspace
    record.workspace = state;
end
end
