function pdc_resize(shock)
% After a line of a shocks block: put the sizes and correlations that were set in its place.
% `shock` is the one whose variance the line gave, or 0. A shock without any line gets its size too.
global M_ pdc_
overrides = pdc_.overrides;
[i, j] = deal(overrides.slots(:, 1), overrides.slots(:, 2));
for k = find(overrides.enforced & i == j & (i == shock | ~ismember(i, pdc_.model.sized_shocks)))'
    M_.Sigma_e(i(k), i(k)) = overrides.values(k)^2;
end
for k = find(overrides.enforced & j > i)'
    pair = sub2ind(size(M_.Sigma_e), [i(k), j(k)], [j(k), i(k)]);
    M_.Sigma_e(pair) = overrides.values(k)*sqrt(M_.Sigma_e(i(k), i(k))*M_.Sigma_e(j(k), j(k)));
    M_.Correlation_matrix(pair) = overrides.values(k);
    M_.sigma_e_is_diagonal = 0;
end
end
