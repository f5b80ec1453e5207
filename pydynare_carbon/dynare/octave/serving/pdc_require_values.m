function pdc_require_values(culprit, model)
% Stop if something that was set no longer has its value, or if a parameter is not real.
global M_ pdc_
if nargin < 2
    model = M_;
end
present = pdc_slot_values(model, pdc_.given.slots);
lost = pdc_.given.enforced & ~(abs(present - pdc_.given.values) <= 1e-12*abs(pdc_.given.values));
if any(lost)
    % A shock may be switched off, or not yet on.
    variances = [1; diag(model.Sigma_e)];
    lost &= ~(pdc_.given.slots(:, 2) > 0 & (variances(1 + pdc_.given.slots(:, 2)) == 0 | isnan(present)));
end
if any(lost)
    k = find(lost, 1);
    error('pdc:input', '%s cannot be set: %s overwrites it, here with %.10g. Set the parameters that it follows from.', ...
          pdc_slot_name(pdc_.given.slots(k, :)), culprit, present(k));
end
if ~isreal(model.params)
    error('pdc:steady_state', 'The parameter %s is a complex number.', model.param_names{find(imag(model.params), 1)});
end
end
