function found = pdc_statistics(M_, options_, oo_, atoms, start)
% The numbers behind statistics, and nothing else. Each row of `atoms` is a Kind of
% dynare/statistics.py and its indices. `start` is as for pdc_start_at.
atoms = reshape(atoms, [], 4);
[kind, first, second, third] = deal(atoms(:, 1), atoms(:, 2), atoms(:, 3), atoms(:, 4));
found = NaN(rows(atoms), 1);
found(kind == 1) = pdc_slot_values(M_, atoms(kind == 1, 2:3));
levels = oo_.steady_state;
if options_.loglinear && options_.logged_steady_state
    levels = exp(levels);
end
found(kind == 2) = levels(first(kind == 2));
if any(kind >= 3 & kind <= 5)
    found = with_moments(found, M_, options_, oo_, kind, first, second, third);
end
if any(own = kind == 6)
    [listed, ~, v] = unique(first(own));
    [shocks, ~, s] = unique(second(own));
    responses = pdc_irfs(M_, options_, oo_, max(third(own)), shocks, 1, listed, start);
    found(own) = responses(sub2ind([rows(responses), numel(listed), numel(shocks)], third(own), v(:), s(:)));
end
if any(own = kind == 7)
    if options_.order == 1
        error('pdc:input', 'conditional() needs order 2 or more, and this solution is of order 1, where risk has no effect.');
    end
    next = pdc_path(M_, options_, pdc_start_at(M_, options_, oo_.dr, start), oo_.dr, zeros(1, M_.exo_nbr));
    found(own) = next(first(own));
end
found(imag(found) ~= 0) = NaN;
found = real(found);
end

function found = with_moments(found, M_, options_, oo_, kind, first, second, third)
listed = unique([first(kind >= 3 & kind <= 5); second(kind == 4)]);
place(listed) = 1:numel(listed);
options_.ar = any(kind == 5)*max([third(kind == 5); options_.ar]);
options_.nocorr = false;
oo_ = pdc_moments(M_, options_, oo_, listed, options_.ar > 0, false);
if ~isfield(oo_, 'mean') || isempty(oo_.mean)
    return
elseif options_.periods > 0 && pdc_exploded(oo_.endo_simul, oo_.dr.ys)
    error('pdc:no_convergence', 'The simulation explodes, and its moments with it. Use pruning, smaller shocks, or order 1.');
end
[~, covariance] = pdc_unit_root(M_, options_, oo_.dr, oo_.var, listed);
covariance(:, isnan(diag(covariance))) = NaN;
for k = find(kind >= 3 & kind <= 5)'
    v = place(first(k));
    if kind(k) == 3
        found(k) = oo_.mean(v) + 0*covariance(v, v);
    elseif kind(k) == 4
        found(k) = covariance(v, place(second(k)));
    elseif isfield(oo_, 'autocorr') && numel(oo_.autocorr) >= third(k)
        found(k) = oo_.autocorr{third(k)}(v, v);
    end
end
end
