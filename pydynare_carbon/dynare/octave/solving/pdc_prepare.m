function passed = pdc_prepare(request, values)
% Run the file up to the command that is solved, and put the request's options in place of its own.
% `passed` tells what the file met on the way: the command's place, whether there was any stochastic
% command, and the last record of each kind.
global M_ options_ oo_ pdc_
state = pdc_replay('pdc_prefix', request, values);
% If the command was not reached, the last one that ran stands in for it.
state = merge(isempty(state), pdc_.last_stochastic, state);
if isempty(state)
    pdc_require_values('the file');
    oo_.steady_state = pdc_guess(pdc_state({}, {}));
    [options_.periods, pdc_.place] = deal(0, []);
else
    M_ = state.M_;
    options_ = state.options_;
    oo_ = state.oo_;
end
pdc_.in_command = true;
passed = struct('place', pdc_.place, 'stochastic', ~isempty(pdc_.last_stochastic), 'records', pdc_.last_records);
if request.order > 0
    options_.k_order_solver = options_.k_order_solver && options_.order < 3;
    options_.order = request.order;
elseif isempty(state) && ~(M_.exo_nbr && M_.maximum_endo_lead && M_.maximum_endo_lag)
    % The file names no order, and Dynare has only the first for such a model.
    options_.order = 1;
end
if request.pruning >= 0
    options_.pruning = logical(request.pruning);
end
if request.periods >= 0
    options_.periods = request.periods;
end
options_.order = pdc_order(M_, options_);
options_.pruning = options_.pruning && options_.order > 1;
options_.k_order_solver = options_.k_order_solver || options_.order > 2;
% Under partial information, Dynare finds the observed variables only while printing them.
options_.noprint = ~options_.partial_information;
options_.irf = 0;
options_.TeX = false;
end
