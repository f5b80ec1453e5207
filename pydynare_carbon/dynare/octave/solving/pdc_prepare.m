function pdc_prepare(request, values)
% Run the file up to its stochastic command, and put the request's options in place of its own.
global M_ options_
pdc_replay('pdc_prefix', request, values);
pdc_require_values('the file');
if request.order > 0
    options_.k_order_solver = options_.k_order_solver && options_.order < 3;
    options_.order = request.order;
end
if request.pruning >= 0
    options_.pruning = logical(request.pruning);
end
if request.periods >= 0
    options_.periods = request.periods;
end
options_.order = pdc_order(M_, options_);
options_.pruning = options_.pruning && options_.order > 1;
options_.k_order_solver = options_.k_order_solver || options_.order > 2;
options_.noprint = true;
options_.nomoments = false;
options_.irf = 0;
options_.TeX = false;
end
