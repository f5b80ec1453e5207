function pdc_solve(listed)
% stoch_simul for the variables in `listed`. With none, only the decision rules.
global M_ options_ oo_
options_.nomoments = isempty(listed);
if isempty(listed)
    options_.periods = 0;
end
oo_ = pdc_set_aside(oo_);
pdc_require_covariance(M_);
partial = options_.partial_information;
if M_.exo_nbr == 0
    % stoch_simul refuses a model without shocks, in which nothing varies.
    [oo_.dr, info, M_.params] = pdc_resol(0, M_, options_, oo_);
    [oo_.var_list, oo_.mean, oo_.var] = deal(M_.endo_names(listed), oo_.dr.ys(listed), zeros(numel(listed)));
else
    command = merge(options_.discretionary_policy, 'discretionary_policy', 'stoch_simul');
    [info, oo_, options_, M_] = feval(command, M_, options_, oo_, M_.endo_names(listed));
end
options_.partial_information = partial;
if info(1)
    error('pdc:solver', '%s', get_error_message(info, options_));
end
oo_.steady_state = oo_.dr.ys;
pdc_require_values('the file''s steady state');
end
