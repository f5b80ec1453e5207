function level = pdc_steady_alone()
% The steady state, without decision rules.
global M_ options_ oo_
[level, info, M_.params] = pdc_steady_state(oo_.steady_state, M_, options_, oo_);
if info(1)
    error('pdc:solver', '%s', get_error_message(info, options_));
end
pdc_require_values('the file''s steady state');
end
