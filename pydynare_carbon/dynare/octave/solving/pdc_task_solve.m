function record = pdc_task_solve(request, values)
% The steady state and decision rules, which Octave keeps under request.key for the other tasks.
% With them come the parts that the request expects to be asked for, if they can be had.
global M_ options_ oo_
passed = pdc_prepare(request, values);
record = struct('function', 'stoch_simul', 'place', passed.place, 'covariance', M_.Sigma_e, ...
                'options', pdc_options('stochastic', options_), 'method', pdc_method(M_, options_));
try
    pdc_solve();
catch problem
    if passed.stochastic || strncmp(problem.identifier, 'pdc:', 4) || M_.maximum_lag + M_.maximum_lead > 0
        rethrow(problem);
    end
    % Dynare 5 has no decision rules for a static model, and the file asked for none.
    pdc_steady_alone();
    [record.steady_state, record.parameters] = deal(oo_.steady_state, M_.params);
    record.notes = {['There is only the steady state. ' problem.message]};
    return
end
record.parameters = M_.params;
record = pdc_record_rules(record, M_, options_, oo_);
if pdc_has_rule(passed.records, M_)
    [record.chosen, record.loss] = deal(passed.records.osr.chosen, passed.records.osr.loss);
end
pdc_remember(request.key + request.first + request.point - 1);
for part = {'moments', 'settled', 'responses'}(logical(request.expected))
    try
        record.parts.(part{1}) = pdc_part(part{1}, request);
    catch
        % It fails again, with its message, if it is asked for.
    end
end
end
