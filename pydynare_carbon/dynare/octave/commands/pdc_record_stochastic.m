function record = pdc_record_stochastic(record, state, given, out)
% What stoch_simul left, by itself or as the end of another command. out{1} is its `info`.
[M_, options_, oo_] = deal(state.M_, state.options_, state.oo_);
if ~isempty(out) && isnumeric(out{1}) && out{1}(1)
    error('pdc:solver', '%s', get_error_message(out{1}, options_));
end
options_.partial_information = given.options_.partial_information;
dr = oo_.dr;
record.method = pdc_method(M_, options_);
record.steady_state = dr.ys;
if options_.loglinear
    record.steady_state = exp(dr.ys);
end
if ~options_.partial_information
    record.rules = rules(M_, options_, dr, record.method.order);
    if ~options_.discretionary_policy
        record.stability = pdc_stability(M_, options_, oo_, dr);
    end
end
if isfield(oo_, 'mean') && ~isempty(oo_.mean)
    record.moments = moments(M_, options_, oo_);
end
if isfield(oo_, 'irfs') && isstruct(oo_.irfs)
    record.responses = struct('series', oo_.irfs, 'relative', options_.relative_irf);
end
if ~isempty(oo_.endo_simul)
    record.simulation = struct('values', oo_.endo_simul(1:M_.orig_endo_nbr, :)', 'first', 1);
    if rows(oo_.exo_simul) == columns(oo_.endo_simul)
        record.simulation.exogenous = oo_.exo_simul;
    end
    record.exploded = pdc_exploded(oo_.endo_simul, dr.ys);
end
if isfield(oo_, 'planner_objective_value') && ~isempty(oo_.planner_objective_value)
    record.planner = oo_.planner_objective_value;
end
end

function found = moments(M_, options_, oo_)
[~, listed] = ismember(oo_.var_list, M_.endo_names);
found = struct('listed', listed, 'centre', oo_.dr.ys(listed), 'horizons', options_.conditional_variance_decomposition);
names = {'mean', 'var', 'autocorr', 'variance_decomposition', 'conditional_variance_decomposition'};
for name = names(isfield(oo_, names))
    if ~isempty(oo_.(name{1}))
        found.(name{1}) = oo_.(name{1});
    end
end
if M_.exo_nbr == 1 && isfield(found, 'variance_decomposition')
    % From Dynare 6 on, this column of 100s may have another length than the list.
    found.variance_decomposition = repmat(found.variance_decomposition(1), numel(listed), 1);
end
if ~isreal(oo_.mean) || ~isreal(oo_.var)
    error('pdc:solver', 'The moments are complex numbers.');
end
[found.unit_root, found.var] = pdc_unit_root(M_, options_, oo_.dr, oo_.var, listed);
found.mean(isnan(diag(found.var)) & found.unit_root) = NaN;
end

function found = rules(M_, options_, dr, order)
% The decision rules, with the indices that give their rows and columns names.
[found.rows, states] = pdc_layout(M_, options_, dr);
found.states = arrayfun(@(index) lagged_name(M_, index), states, 'UniformOutput', false);
terms = {{'ghx', 'ghu'}, {'ghs2', 'ghxx', 'ghxu', 'ghuu'}, ...
         {'ghxxx', 'ghxxu', 'ghxuu', 'ghuuu', 'ghxss', 'ghuss'}};
folded = order > 3 || (order == 3 && ~options_.pruning);
names = [terms{1:merge(folded && ~options_.pruning, 1, min(order, 3))}];
if folded
    names = [names, ostrsplit(sprintf('g_%d ', 0:order), ' ', true)];
end
found.terms = struct();
for name = names(isfield(dr, names))
    found.terms.(name{1}) = dr.(name{1});
end
if ~all(structfun(@pdc_finite, found.terms))
    error('pdc:solver', 'The decision rules are not real and finite.');
end
end

function name = lagged_name(M_, index)
% A state as the file would write it: Dynare stands a variable of its own in for y(-2).
name = [M_.endo_names{index} '(-1)'];
for aux = M_.aux_vars(:)'
    if aux.endo_index == index && any(aux.type == [1, 3])
        names = {M_.endo_names, [], M_.exo_names}{aux.type};
        name = sprintf('%s(%d)', names{aux.orig_index}, aux.orig_lead_lag - 1);
    end
end
end
