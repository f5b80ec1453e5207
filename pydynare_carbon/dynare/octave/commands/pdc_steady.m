function pdc_steady()
% The file's `steady` command. Under `noprint` Dynare would let a failure pass.
global options_ oo_ pdc_
pdc_require_values('the file');
quiet = options_.noprint;
options_.noprint = false;
unwind_protect
    steady();
unwind_protect_cleanup
    options_.noprint = quiet;
end_unwind_protect
pdc_require_values('the file''s steady state');
pdc_.found.steady_state = oo_.steady_state;
end
