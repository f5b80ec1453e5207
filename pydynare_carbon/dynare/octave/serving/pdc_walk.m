function [reached, guesses] = pdc_walk(task, request, values)
% The latest search for a steady state failed. Move to its parameters in small steps from the
% file's own calibration, and add the end to the request's guesses. Gives the share of the way
% that was made, or [] if this cannot help. Nothing here depends on any other point.
global pdc_
[reached, guesses] = deal([], request.guesses);
number = pdc_.search.count;
if number == 0 || all(isnan(values)) || (number <= numel(guesses) && ~isempty(guesses{number}))
    return
end
goal = pdc_.search.latest;
if ~pdc_takes_guess(goal.options_, pdc_.model.ignores_guess)
    return
end
[request.task, request.guesses, request.stop_at] = deal('walk', {}, number);
try
    evalc('feval(task, request, NaN(size(values)));');
catch
    % It was stopped at that search, or failed before it.
end
if pdc_.search.count ~= number
    return
end
home = pdc_.search.latest;
home.options_.noprint = true;
[level, solved] = solve(home, goal, 0, home.oo_.steady_state);
if ~solved
    return
end
[reached, step, failures] = deal(0, 1/8, 0);
slope = 0*level;
while reached < 1 && step > 1e-4 && failures < 20
    share = min(1, reached + step);
    [next, solved] = solve(home, goal, share, level + slope*(share - reached));
    if solved
        [slope, level, reached, step] = deal((next - level)/(share - reached), next, share, 1.5*step);
    else
        [step, failures] = deal(step/3, failures + 1);
    end
end
if reached == 1
    % From so near a guess Dynare stops at its tolerance, where from afar it overshoots it.
    home.options_.solve_tolf = 1e-12;
    [closer, solved] = solve(home, goal, 1, level);
    guesses{number} = merge(solved, closer, level);
end
end

function [level, solved] = solve(state, goal, share, guess)
between = @(from, to) merge(isnan(from) | share == 1, to, from + share*(to - from));
state.M_.params = between(state.M_.params, goal.M_.params);
for name = {'exo_steady_state', 'exo_det_steady_state'}
    state.oo_.(name{1}) = between(state.oo_.(name{1}), goal.oo_.(name{1}));
end
[level, info] = deal(guess, 1);
try
    evalc('[level, info] = pdc_steady_state(guess, state.M_, state.options_, state.oo_);');
catch
    % The step was too long.
end
solved = ~info(1) && pdc_finite(level);
end
