function pdc_require_values(culprit, solved)
% Stop if something that was set no longer has its value, or if a parameter is not real.
global M_ pdc_
if nargin < 2
    solved = M_;
end
overrides = pdc_.overrides;
present = pdc_slot_values(solved, overrides.slots);
lost = overrides.enforced & overrides.slots(:, 2) >= 0 & ~(abs(present - overrides.values) <= 1e-12*abs(overrides.values));
if any(lost)
    % A shock may be switched off, or not yet on.
    variances = [1; diag(solved.Sigma_e)];
    lost &= ~(overrides.slots(:, 2) > 0 & (variances(1 + max(overrides.slots(:, 2), 0)) == 0 | isnan(present)));
end
if any(lost)
    k = find(lost, 1);
    error('pdc:input', '%s cannot be set: %s overwrites it, here with %.10g. Set the parameters that it follows from.', ...
          pdc_slot_name(overrides.slots(k, :)), culprit, present(k));
end
if ~isreal(solved.params)
    error('pdc:steady_state', 'The parameter %s is a complex number.', solved.param_names{find(imag(solved.params), 1)});
end
end
