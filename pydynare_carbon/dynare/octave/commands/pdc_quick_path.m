function oo_ = pdc_quick_path(M_, options_, oo_)
% Put the solved path in oo_ as the solver's guess, or fail soon.
%
% Dynare's homotopy can take minutes to give up on a long horizon. So if the guess does not lead to
% the path, the steps are first tried over its early periods only, where a failure costs little.
[found, solved] = pdc_foresight(M_, options_, oo_);
if ~solved
    moving = find(any(oo_.exo_simul ~= oo_.exo_simul(end, :), 2), 1, 'last');
    periods = max([moving, 0]) + 400;
    reached = 1;
    if periods < options_.periods
        [~, reached] = in_steps(M_, options_, oo_, periods);
    end
    % A short horizon is a little harder to solve, so a near miss there proves nothing.
    if reached > 0.9
        [found, reached] = in_steps(M_, options_, oo_, options_.periods);
    end
    if reached < 1
        error('pdc:no_convergence', 'The perfect-foresight solver did not converge: in small steps it got %d%% of the way.', floor(100*reached));
    end
end
oo_.endo_simul = found.endo_simul;
end

function [found, reached] = in_steps(M_, options_, oo_, periods)
% From resting in the terminal state to the true initial state and shocks, as far as it goes.
kept = 1:M_.maximum_lag + periods + M_.maximum_lead;
ends = [1:M_.maximum_lag, M_.maximum_lag + periods + (1:M_.maximum_lead)];
[rest, calm] = deal(oo_.endo_simul(:, end), oo_.exo_simul(end, :));
options_.periods = periods;
options_.simul.maxit = min(options_.simul.maxit, 12);
found = oo_;
found.endo_simul = repmat(rest, 1, numel(kept));
[reached, step] = deal(0, 1/2);
while reached < 1
    share = min(1, reached + step);
    next = found;
    next.endo_simul(:, ends) = rest + share*(oo_.endo_simul(:, ends) - rest);
    next.exo_simul = calm + share*(oo_.exo_simul(kept, :) - calm);
    [next, solved] = pdc_foresight(M_, options_, next);
    if solved
        [found, reached] = deal(next, share);
    elseif share - reached > 1/300
        step = (share - reached)/3;
    else
        return
    end
    step *= 1 + solved/2;
end
end
