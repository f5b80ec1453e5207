function moments = pdc_pruned_moments(M_, options_, dr, listed)
% The means and variances of the pruned system, as two columns.
command = merge(pdc_is_five(M_), 'pruned_state_space_system', 'pruned_SS.pruned_state_space_system');
pruned = feval(command, M_, options_, dr, dr.inv_order_var(listed), 0, 0, 0);
moments = [pruned.E_y, diag(pruned.Var_y)];
end
