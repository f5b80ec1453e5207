function level = pdc_start_at(M_, options_, dr, start)
% The steady state, with the states in the rows [place, value] of results/start.py put in.
start = reshape(start, [], 2);
start = start(start(:, 1) > 0, :);
[~, states] = pdc_layout(M_, options_, dr);
level = dr.ys;
level(states(start(:, 1))) = start(:, 2);
end
