function passed = pdc_prepare(request, values)
% Run the file up to the command that is solved, and put the request's options in place of its own.
% `passed` tells what the file met on the way: the command's place, whether there was any stochastic
% command, and the last record of each kind.
global M_ options_ oo_ pdc_
if isfield(request, 'line_slots')
    state = estimated(request, values);
else
    state = pdc_replay('pdc_prefix', request, values);
    % If the command was not reached, the last one that ran stands in for it.
    state = merge(isempty(state), pdc_.last_stochastic, state);
end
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

function state = estimated(request, values)
% The model as an estimation would leave it at these values. Other values went on the file's lines.
global oo_ pdc_
lines = request;
lines.slots = reshape(request.line_slots, [], 2);
pdc_replay('pdc_to_estimation', lines, request.line_values);
pdc_.overrides = pdc_new_state(pdc_.model, request, values).overrides;
pdc_.place = [];
if ~strcmp(request.task, 'walk')
    tell_of_missing(pdc_.overrides.slots);
end
pdc_set_estimates(pdc_.overrides);
oo_.steady_state = pdc_guess(pdc_state({}, {}));
state = pdc_state({}, {});
end

function tell_of_missing(slots)
global estim_params_ pdc_
listed = zeros(0, 2);
if isfield(estim_params_, 'param_vals')
    listed = [estim_params_.param_vals(:, 1).*[1, 0]; estim_params_.var_exo(:, [1, 1]); sort(estim_params_.corrx(:, 1:2), 2)];
end
for slot = listed(~ismember(listed, slots, 'rows'), :)'
    pdc_.notes{end+1} = sprintf('The file estimates %s, but the draws have no value for it, so it stays as calibrated.', pdc_slot_name(slot'));
end
end
