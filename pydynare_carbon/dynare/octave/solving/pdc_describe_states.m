function found = pdc_describe_states(M_, options_, oo_)
% What results/start.py must know: the steady state in levels, Dynare's own variables included,
% what each of those stands for, and which states the decision rules take in logs.
logged = repmat(logical(options_.loglinear), M_.endo_nbr, 1);
found.definitions = struct();
for aux = M_.aux_vars(:)'
    % A shock's lead or lag is never logged.
    logged(aux.endo_index) &= ~any(aux.type == [2, 3]);
    if isfield(aux, 'orig_expr') && ~isempty(aux.orig_expr)
        found.definitions.(M_.endo_names{aux.endo_index}) = aux.orig_expr;
    end
end
levels = oo_.dr.ys;
levels(logged) = exp(levels(logged));
[~, states] = pdc_layout(M_, options_, oo_.dr);
found.levels = [levels(:); oo_.exo_steady_state(:)];
found.steady = levels(states);
found.logged = double(logged(states));
end
