function pdc_require_values(culprit)
% Stop if a parameter that was set no longer has its value, or if any is not real.
global M_ estim_params_ pdc_
lost = find(pdc_.fixed & ~(abs(M_.params - pdc_.value) <= 1e-12*abs(pdc_.value)));
if ~isempty(lost) && pdc_.estimating && isfield(estim_params_, 'param_vals')
    % The value of a parameter that the file estimates is only a start.
    lost = setdiff(lost, estim_params_.param_vals(:, 1));
end
if ~isempty(lost)
    error('pdc:input', '%s cannot be set: %s overwrites it, here with %.10g. Set the parameters that it follows from.', ...
          M_.param_names{lost(1)}, culprit, M_.params(lost(1)));
end
if ~isreal(M_.params)
    error('pdc:steady_state', 'The parameter %s is a complex number.', M_.param_names{find(imag(M_.params), 1)});
end
end
