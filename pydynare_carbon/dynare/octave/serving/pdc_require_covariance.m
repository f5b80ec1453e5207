function pdc_require_covariance(M_)
% Dynare takes any matrix for the shocks' covariance, and gives numbers that mean nothing.
covariance = M_.Sigma_e;
variances = diag(covariance);
if ~pdc_finite(covariance) || any(variances < 0)
    bad = find(any(~isfinite(covariance) | imag(covariance), 2) | variances < 0, 1);
    unset = cellfun(@(name) [' ' name ' has no value.'], M_.param_names(isnan(M_.params))', 'UniformOutput', false);
    error('pdc:input', 'The shock %s has no valid size.%s', ...
          M_.exo_names{bad}, [unset{:}, '']);
elseif nnz(covariance) > nnz(variances)
    scale = sqrt(variances) + (variances == 0);
    if min(eig((covariance + covariance')/2./(scale*scale'))) < -1e-10
        error('pdc:input', ['The shocks'' variances and correlations are not a covariance matrix: it is not ' ...
                            'positive semidefinite, so no shocks can have them all.']);
    end
end
end
