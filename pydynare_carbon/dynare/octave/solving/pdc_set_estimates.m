function pdc_set_estimates(overrides)
% Put values into M_ as an estimation does: no line of the file runs again. So a shock's correlations
% stay as its size changes, and so does a covariance that the file gives as such.
global M_ options_
[i, j, values] = deal(overrides.slots(:, 1), overrides.slots(:, 2), overrides.values);
M_.params(i(j == 0)) = values(j == 0);
if any(j > 0)
    [M_.Sigma_e, M_.Correlation_matrix] = resized(M_.Sigma_e, M_.Correlation_matrix, i(j > 0), j(j > 0), values(j > 0));
    M_.sigma_e_is_diagonal = isdiag(M_.Sigma_e);
end
% Measurement errors matter only to a file that observes their variables.
if any(j < 0) && isfield(options_, 'varobs_id')
    [~, places] = ismember(-[i, j], options_.varobs_id);
    own = all(places, 2);
    count = numel(options_.varobs_id);
    if rows(M_.H) < count
        [M_.H, M_.Correlation_matrix_ME] = deal(zeros(count), eye(count));
    end
    [M_.H, M_.Correlation_matrix_ME] = resized(M_.H, M_.Correlation_matrix_ME, places(own, 1), places(own, 2), values(own));
end
end

function [covariance, correlation] = resized(before, correlation, i, j, values)
sizes = sqrt(diag(before));
sizes(i(i == j)) = values(i == j);
given_as_covariance = before ~= 0 & correlation == 0;
for k = find(i ~= j)'
    pair = sub2ind(size(before), [i(k), j(k)], [j(k), i(k)]);
    correlation(pair) = values(k);
    given_as_covariance(pair) = false;
end
covariance = (sizes*sizes').*correlation;
covariance(given_as_covariance) = before(given_as_covariance);
end
