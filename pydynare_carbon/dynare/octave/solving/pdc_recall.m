function pdc_recall(request, values)
% Make the solution request.key the current one. If it is gone, Python must say what it was.
global M_ options_ oo_ pdc_
state = pdc_recent(request.key);
if isempty(state)
    if ~isfield(request, 'levels')
        error('pdc:forgotten', 'This Octave does not have the solution.');
    end
    solve_again(request, values);
    state = pdc_remember(request.key);
end
[M_, options_, oo_] = deal(state.M_, state.options_, state.oo_);
rand('state', state.rand);
randn('state', state.randn);
pdc_ = pdc_new_state(pdc_.model, request, values);
pdc_.in_command = true;
end

function solve_again(request, values)
% The file's code may read the clock, or data that has changed. The solution stays what it was.
global M_ options_ oo_
pdc_prepare(request, values);
covariance = reshape(request.covariance, size(M_.Sigma_e));
params = request.params(:);
if ~isequal(covariance, M_.Sigma_e) || any(params ~= M_.params & ~isnan(M_.params))
    [M_.params, M_.Sigma_e] = deal(params, covariance);
end
pdc_solve();
levels = merge(options_.loglinear, exp(oo_.dr.ys), oo_.dr.ys)(1:M_.orig_endo_nbr);
if norm(levels - request.levels(:), Inf) > 1e-9*(1 + norm(levels, Inf))
    error('The model had to be solved again, and its steady state is no longer the same.');
end
end
