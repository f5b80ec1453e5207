function record = pdc_task_solve(request, values)
% One solution. Its moments are left for later if the file and the request both do without them.
global M_ options_ oo_ pdc_
pdc_prepare(request, values);
everything = 1:M_.orig_endo_nbr;
deferred = options_.nomoments && ~request.moments;
method = pdc_method(M_, options_);
options = pdc_options('stochastic', options_);
record = struct('function', 'stoch_simul', 'kind', 'stochastic', 'place', pdc_.place, 'options', options, ...
                'covariance', M_.Sigma_e, 'deferred', deferred);
try
    pdc_solve(everything(~deferred & everything));
catch problem
    if ~isempty(pdc_.latest) || strncmp(problem.identifier, 'pdc:', 4) || M_.maximum_lag + M_.maximum_lead > 0
        rethrow(problem);
    end
    % Dynare 5 has no decision rules for a static model, and the file asked for none.
    [record.steady_state, record.parameters] = deal(pdc_steady_alone(), M_.params);
    [record.method, record.notes] = deal(method, {['There is only the steady state. ' problem.message]});
    return
end
state = pdc_state({}, {});
record.parameters = M_.params;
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
    record.workspace = pdc_packed(state);
end
end
