function found = pdc_task_simulate(request, values)
% A path from the steady state (or histval, or request.start), under the given shocks or Dynare's own draws.
global M_ options_ oo_
pdc_recall(request, values);
if options_.partial_information
    error('pdc:input', 'Dynare cannot simulate a model under partial information.');
end
start = pdc_start_of_path(M_, options_, oo_);
if ~isempty(request.start)
    start = pdc_start_at(M_, options_, oo_.dr, request.start);
end
if isempty(request.innovations)
    set_dynare_seed(request.seed);
    % In a model without lags, Dynare drops the first period for the start.
    options_.periods = request.horizon + (M_.maximum_lag == 0);
    options_.simul_replic = 1;
    path = pdc_simult(start, M_, options_, oo_);
else
    innovations = reshape(request.innovations, request.horizon, M_.exo_nbr);
    path = pdc_path(M_, options_, start, oo_.dr, innovations);
end
found.path = path(1:M_.orig_endo_nbr, 1:request.horizon)';
if M_.endo_nbr > M_.orig_endo_nbr
    [~, states] = pdc_layout(M_, options_, oo_.dr);
    if any(states > M_.orig_endo_nbr)
        found.states = path(states, 1:request.horizon)';
    end
end
found.exploded = ~pdc_finite(path) || (isempty(request.innovations) && pdc_exploded(path, oo_.dr.ys));
end
