function pdc_solve(listed)
% stoch_simul for the variables in `listed`. With none, only the decision rules.
global M_ options_ oo_
options_.nomoments = isempty(listed);
if isempty(listed)
    options_.periods = 0;
end
pdc_before();
command = {'stoch_simul', 'discretionary_policy'}{1 + options_.discretionary_policy};
[info, oo_, options_, M_] = feval(command, M_, options_, oo_, M_.endo_names(listed));
if info(1)
    error('pdc:solver', '%s', get_error_message(info, options_));
end
pdc_require_values('the file''s steady state');
end
