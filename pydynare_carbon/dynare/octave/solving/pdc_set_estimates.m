function pdc_set_estimates(overrides)
% Put values into M_ with the functions that an estimation uses for it. No line of the file runs
% again. What becomes of a calibrated covariance as a size changes differs between Dynare's versions.
global M_ options_
[i, j, values] = deal(overrides.slots(:, 1), overrides.slots(:, 2), overrides.values);
% Measurement errors matter only to a file that observes their variables.
observed = merge(isfield(options_, 'varobs_id'), options_, struct('varobs_id', [])).varobs_id;
[~, places] = ismember(-[i, j], observed);
is_error = j < 0 & all(places, 2);
if any(is_error) && rows(M_.H) < numel(observed)
    [M_.H, M_.Correlation_matrix_ME] = deal(zeros(numel(observed)), eye(numel(observed)));
end
kinds = {j > 0 & i == j, is_error & i == j, j > 0 & i ~= j, is_error & i ~= j, j == 0};
listed = cell2struct(cellfun(@nnz, kinds, 'UniformOutput', false), {'nvx', 'nvn', 'ncx', 'ncn', 'np'}, 2);
[listed.nsx, listed.nendoinit] = deal(0);
[listed.var_exo, listed.corrx, listed.param_vals] = deal(i(kinds{1}), [i, j](kinds{3}, :), i(kinds{5}));
[listed.nvn_observable_correspondence, listed.corrn_observable_correspondence] = deal(places(kinds{2}, 1), places(kinds{4}, :));
listed.corrn = -[i, j](kinds{4}, :);
values = values(vertcat(cellfun(@(kind) find(kind)(:), kinds, 'UniformOutput', false){:}));
M_ = set_all_parameters(values, pdc_held_covariances(values, listed, M_, observed), M_);
M_.sigma_e_is_diagonal = isdiag(M_.Sigma_e);
end
