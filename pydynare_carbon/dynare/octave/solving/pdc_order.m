function order = pdc_order(M_, options_)
% The order at which Dynare solves: 1 for a linear model, whatever was asked.
order = options_.order;
if options_.linear || options_.discretionary_policy || options_.partial_information ...
        || (order > 1 && isfield(M_, 'hessian_eq_zero') && M_.hessian_eq_zero)
    order = 1;
end
end
