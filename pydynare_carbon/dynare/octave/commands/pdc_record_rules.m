function record = pdc_record_rules(record, M_, options_, oo_)
% The record with the steady state, the decision rules and the roots in oo_.dr.
record.steady_state = oo_.dr.ys;
if options_.loglinear
    record.steady_state = exp(oo_.dr.ys);
end
if ~options_.partial_information
    record.rules = rules(M_, options_, oo_.dr, record.method.order);
    if ~options_.discretionary_policy
        record.stability = pdc_stability(M_, options_, oo_, oo_.dr);
    end
end
end

function found = rules(M_, options_, dr, order)
% The decision rules, with the indices that give their rows and columns names.
global pdc_
[found.rows, states] = pdc_layout(M_, options_, dr);
if isempty(pdc_.model.state_names)
    names = arrayfun(@(index) lagged_name(M_, index), states', 'UniformOutput', false);
    % Where two of Dynare's variables stand for the same lag, the second keeps its own name.
    [~, first] = unique(names, 'first');
    for again = setdiff(1:numel(names), first)(:)'
        names{again} = [M_.endo_names{states(again)} '(-1)'];
    end
    pdc_.model.state_names = strjoin(names);
end
found.states = pdc_.model.state_names;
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
    if ~pdc_finite(dr.(name{1}))
        error('pdc:solver', 'The decision rules are not real and finite.');
    end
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
