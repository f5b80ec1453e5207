function found = pdc_task_moments(request, values)
% One point of a sweep: only the numbers that it keeps, as one vector (batch/worker.py), since
% writing each part by itself would cost as much as the moments.
global M_ options_ oo_ pdc_
pdc_prepare(request, values);
listed = request.listed;
method = pdc_method(M_, options_);
if request.optional
    [dr, moments, computed] = if_any(listed, method);
else
    [dr, moments, computed] = solved(listed, method);
end
responses = [];
if request.horizon > 0
    responses = pdc_irfs(M_, options_, oo_, request.horizon, 1:M_.exo_nbr, 1, listed);
end
exploded = method.periods > 0 && pdc_exploded(oo_.endo_simul, dr.ys);
[unit_root, moments] = pdc_unit_root(M_, options_, dr, moments, listed);
rule = [];
if pdc_has_rule()
    rule = [pdc_.last.osr.loss; pdc_.last.osr.chosen; M_.params(pdc_.last.osr.chosen)];
end
found = [method.order; method.pruning; method.periods; method.logs; computed; exploded;
         unit_root; numel(rule); diag(M_.Sigma_e);
         pdc_slot_values(M_, request.slots); dr.ys(1:M_.orig_endo_nbr); moments(:); responses(:); rule;
         double(method.filter(:))];
if ~isreal(found)
    error('pdc:solver', 'The solution is complex.');
end
end

function [dr, moments, computed] = solved(listed, method)
global M_ options_ oo_
moments = NaN(numel(listed), 2);
computed = true;
if method.pruning && method.order < 4 && ~method.periods && ~method.logs && isempty(method.filter) && M_.exo_nbr > 0
    % The two steps of stoch_simul that matter here take half its time.
    pdc_require_covariance(M_);
    [oo_.dr, info, M_.params] = pdc_resol(0, M_, options_, oo_);
    if info(1)
        error('pdc:solver', '%s', get_error_message(info, options_));
    end
    pdc_require_values('the file''s steady state');
    try
        moments = pdc_pruned_moments(M_, options_, oo_.dr, listed);
    catch problem
        % From Dynare 6 on, a unit root leaves no variable its pruned moments.
        if ~pdc_unit_root(M_, options_, oo_.dr, moments, listed)
            rethrow(problem);
        end
    end
else
    options_.nodecomposition = true;
    options_.nocorr = true;
    options_.conditional_variance_decomposition = [];
    pdc_solve(listed);
    computed = isfield(oo_, 'mean') && ~isempty(oo_.mean);
    if computed
        moments = [oo_.mean(:), diag(oo_.var)];
    end
end
dr = oo_.dr;
end

function [dr, moments, computed] = if_any(listed, method)
% The steady state of a file that asks for no moments, and those too if they can be had.
global M_ pdc_
dr.ys = pdc_steady_alone();
moments = [dr.ys(listed), zeros(numel(listed), 1)];
computed = true;
if any(M_.Sigma_e(:) ~= 0)
    try
        [dr, moments, computed] = solved(listed, method);
    catch problem
        moments(:) = NaN;
        computed = false;
        pdc_.notes{end+1} = ['There are no moments: ' problem.message];
    end
end
end
