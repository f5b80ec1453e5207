function found = pdc_task_moments(request, values)
% One point of a sweep: only the numbers that it keeps.
global M_ options_ oo_
pdc_prepare(request, values);
listed = request.listed;
method = pdc_method(M_, options_);
if method.pruning && ~method.periods && ~method.logs && isempty(method.filter) && M_.exo_nbr > 0 ...
        && ~options_.discretionary_policy && ~options_.partial_information
    % The two steps of stoch_simul that matter here take half its time.
    [dr, info, M_.params] = pdc_resol(0, M_, options_, oo_);
    if info(1)
        error('pdc:solver', '%s', get_error_message(info, options_));
    end
    pdc_require_values('the file''s steady state');
    if M_.dynare_version(1) == '5'
        pruned = pruned_state_space_system(M_, options_, dr, dr.inv_order_var(listed), 0, 0, 0);
    else
        pruned = pruned_SS.pruned_state_space_system(M_, options_, dr, dr.inv_order_var(listed), 0, 0, 0);
    end
    moments = [pruned.E_y, diag(pruned.Var_y)];
else
    options_.nodecomposition = true;
    options_.nocorr = true;
    options_.conditional_variance_decomposition = [];
    pdc_solve(listed);
    dr = oo_.dr;
    moments = NaN(numel(listed), 2);
    if isfield(oo_, 'mean') && ~isempty(oo_.mean)
        moments = [oo_.mean(:), diag(oo_.var)];
    end
end
responses = [];
if request.horizon > 0
    responses = pdc_irfs(M_, options_, dr, request.horizon, 1:M_.exo_nbr, 1, listed);
end
% One vector, since writing each part by itself would cost as much as the moments.
found = [method.order; method.pruning; method.periods; method.logs; diag(M_.Sigma_e);
         M_.params(request.parameters)(:); dr.ys(1:M_.orig_endo_nbr); moments(:); responses(:); double(method.filter(:))];
if ~isreal(found)
    error('pdc:solver', 'The solution is complex.');
end
end
