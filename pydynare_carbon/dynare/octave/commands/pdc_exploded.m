function verdict = pdc_exploded(path, centre)
% Whether a simulation, by variable and period, has blown up or is in the middle of doing so.
distance = max(abs(path - centre), [], 1);
usual = median([distance(distance > 0), 1]);
verdict = ~pdc_finite(path) || max(distance) > max(1e8*usual, 1e8*norm(centre, Inf));
end
