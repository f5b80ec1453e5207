function start = pdc_start_of_path(M_, options_, oo_)
% Where a simulation starts: at the steady state, or at histval.
start = oo_.dr.ys;
if ~isempty(M_.endo_histval)
    start = M_.endo_histval;
    if options_.loglinear
        start = log_variable(1:M_.endo_nbr, start, M_);
    end
end
end
