function responses = pdc_irfs(M_, options_, oo_, periods, shocks, scale, listed, given)
% Responses as period by variable by shock: the path with a shock of `scale` standard deviations
% minus the path without it, from the stochastic steady state or the state `given` (pdc_start_at).
% As in Dynare, correlated shocks are made orthogonal by the Cholesky factor, in the order of declaration.
if isempty(shocks)
    responses = [];
    return
elseif options_.partial_information
    responses = under_partial_information(M_, options_, oo_, periods, shocks, listed)*scale;
    return
end
dr = oo_.dr;
start = dr.ys;
wait = 0;
if nargin > 7 && ~isempty(given)
    start = pdc_start_at(M_, options_, dr, given);
elseif options_.order > 2 || (options_.order == 2 && ~options_.pruning)
    [level, settling] = pdc_stochastic_steady_state(M_, options_, dr);
    if any(isnan(level))
        error('pdc:no_convergence', 'The model settles nowhere without shocks, so it has no stochastic steady state. Try pruning, or order 1.');
    elseif options_.pruning
        % simult_ takes its start as all first-order, so a pruned path must get there itself.
        % At order 2 it need not: the response is the same from every point on the way.
        wait = settling;
    else
        start = level;
    end
end
active = diag(M_.Sigma_e) > 0;
impulses = zeros(M_.exo_nbr);
if any(active)
    covariance = M_.Sigma_e(active, active);
    impulses(active, active) = chol(covariance + 1e-14*diag(diag(covariance)));
end
responses = zeros(periods, numel(listed), numel(shocks));
if options_.order == 1
    % The rules are linear, so all shocks move at once.
    [rows, states] = pdc_layout(M_, options_, dr);
    place(rows) = 1:numel(rows);
    [shown, carried] = deal(place(listed), place(states));
    moved = dr.ghu*(scale*impulses(shocks, :))';
    for period = 1:periods
        responses(period, :, :) = moved(shown, :);
        moved = reshape(dr.ghx, M_.endo_nbr, [])*moved(carried, :);
    end
else
    calm = zeros(wait + periods, M_.exo_nbr);
    without = pdc_path(M_, options_, start, dr, calm);
    kept = wait + (1:periods);
    for k = find(active(shocks))(:)'
        innovations = calm;
        innovations(wait + 1, :) = scale*impulses(shocks(k), :);
        with = pdc_path(M_, options_, start, dr, innovations);
        responses(:, :, k) = (with(listed, kept) - without(listed, kept))';
    end
end
if ~pdc_finite(responses)
    error('pdc:no_convergence', 'The impulse responses explode. Try pruning.');
end
end

function responses = under_partial_information(M_, options_, oo_, periods, shocks, listed)
% There are no decision rules to simulate, so Dynare's own responses serve.
[options_.irf, options_.nomoments, options_.relative_irf] = deal(periods, true, false);
if isfield(options_, 'irf_shocks')
    options_ = rmfield(options_, 'irf_shocks');
end
[~, oo_] = stoch_simul(M_, options_, pdc_set_aside(oo_), {});
responses = zeros(periods, numel(listed), numel(shocks));
for k = find(diag(M_.Sigma_e)(shocks) > 0)(:)'
    for v = 1:numel(listed)
        responses(:, v, k) = oo_.irfs.([M_.endo_names{listed(v)} '_' M_.exo_names{shocks(k)}]);
    end
end
end
