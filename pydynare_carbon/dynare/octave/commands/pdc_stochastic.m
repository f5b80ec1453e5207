function found = pdc_stochastic(M_, options_, oo_)
% What a successful stoch_simul left, with the indices that give its rows their names.
dr = oo_.dr;
found = struct('method', pdc_method(M_, options_), 'parameters', M_.params, ...
               'steady_state', dr.ys, 'centre', dr.ys, 'covariance', M_.Sigma_e, 'irfs', struct());
if ~options_.discretionary_policy
    found.stability = pdc_stability(M_, options_, oo_, dr);
end
[~, found.listed] = ismember(oo_.var_list, M_.endo_names);
for name = {'mean', 'var', 'autocorr', 'variance_decomposition', 'irfs'}
    if isfield(oo_, name{1}) && ~isempty(oo_.(name{1}))
        found.(name{1}) = oo_.(name{1});
    end
end
if options_.periods > 0
    found.simulation = oo_.endo_simul(1:M_.orig_endo_nbr, :)';
end

[found.rows, states] = pdc_layout(M_, options_, dr);
found.states = cell(size(states));
for k = 1:numel(states)
    found.states{k} = lagged_name(M_, states(k));
end
terms = {{'ghx', 'ghu'}, {'ghs2', 'ghxx', 'ghxu', 'ghuu'}, ...
         {'ghxxx', 'ghxxu', 'ghxuu', 'ghuuu', 'ghxss', 'ghuss'}};
names = [terms{1:min(found.method.order, 3)}];
if found.method.order >= 3 && ~options_.pruning
    names = [terms{1}, {'g_0', 'g_1', 'g_2', 'g_3'}];
end
found.rules = struct();
for name = names(isfield(dr, names))
    found.rules.(name{1}) = dr.(name{1});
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
