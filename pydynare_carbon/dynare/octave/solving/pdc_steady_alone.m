function pdc_steady_alone()
% The steady state in oo_, as `steady` leaves it, but without printing it.
global M_ options_ oo_
[oo_.steady_state, info, M_.params] = pdc_steady_state(oo_.steady_state, M_, options_, oo_);
if info(1)
    error('pdc:solver', '%s', get_error_message(info, options_));
end
pdc_require_values('the file''s steady state');
end
