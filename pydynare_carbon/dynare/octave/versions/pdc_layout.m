function [rows, states] = pdc_layout(M_, options_, dr)
% The variables in the rows of the decision rules, and those in their state columns.
if options_.block && pdc_is_five(M_)
    rows = (1:M_.endo_nbr)';
    states = dr.state_var(:);
else
    rows = dr.order_var(:);
    states = rows(M_.nstatic + (1:M_.nspred));
end
end
