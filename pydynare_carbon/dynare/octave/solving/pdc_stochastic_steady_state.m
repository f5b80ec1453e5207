function [level, periods] = pdc_stochastic_steady_state(M_, options_, dr)
% Where the economy settles without shocks, though agents expect them, and the periods that it
% takes to get there. NaN where it settles nowhere.
level = dr.ys;
periods = 0;
if options_.order == 1
    return
end
order = dr.order_var;
states = M_.nstatic + (1:M_.nspred);
slowest = max([abs(eig(dr.ghx(states, :))); 0.5]);
periods = min(ceil(log(1e-13)/log(min(slowest, 1 - 1e-9))), 1e5);
if options_.pruning && options_.order > 3
    % From order 4 on the correction for risk is not linear, and a pruned path cannot be resumed.
    path = pdc_path(M_, options_, level, dr, zeros(2*periods, M_.exo_nbr));
    periods *= 2;
    level = path(:, end);
    if ~all(abs(level - path(:, end - 1)) <= 1e-11*(1 + abs(level)))
        level(:) = NaN;
    end
    return
elseif options_.pruning
    % Only the risk correction moves the pruned system, and it does so linearly.
    persistence = eye(numel(states)) - dr.ghx(states, :);
    drift = dr.ghs2(states)/2;
    if slowest < 2 - max([options_.qz_criterium, 1 + eps])
        settled = persistence\drift;
    else
        settled = pinv(persistence, 1e-9)*drift;
    end
    level(order) = level(order) + dr.ghx*settled + dr.ghs2/2;
    if norm(persistence*settled - drift) > 1e-8*norm(drift) + 1e-14
        level(:) = NaN;
    end
    return
end
for stretch = 1:200
    path = simult_(M_, options_, level, dr, zeros(500, M_.exo_nbr), options_.order);
    level = path(:, end);
    if ~all(isfinite(level))
        break
    elseif all(abs(level - path(:, end - 1)) <= 1e-14*(1 + abs(level)))
        return
    end
end
level(:) = NaN;
end
