function order = pdc_osr_order(options_, in)
% A loss in variances is of order 1. Dynare 5 and 6 go to that order; 7 refuses any other.
order = options_.order;
if numel(in) == 7
    order = 1;
end
end
