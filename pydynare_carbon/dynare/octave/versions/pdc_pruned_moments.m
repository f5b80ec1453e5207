function [means, covariance] = pdc_pruned_moments(M_, options_, dr, listed)
% The first two moments of the pruned system.
command = merge(pdc_is_five(M_), 'pruned_state_space_system', 'pruned_SS.pruned_state_space_system');
pruned = feval(command, M_, options_, dr, dr.inv_order_var(listed), 0, 0, 0);
means = pruned.E_y;
covariance = pruned.Var_y;
end
