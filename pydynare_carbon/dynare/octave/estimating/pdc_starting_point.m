function point = pdc_starting_point(in, seed, start, starts)
% A point of the prior, or else within the bounds, at which the model can be solved. `in` are the
% arguments of Dynare's search. The random numbers are left as they were.
[objective, own, bounds, priors] = in{[1, 2, 5, 7]};
before = rand('state');
rand('state', seed);
[~, strata] = sort(rand(numel(own), starts - 1), 2);
rand('state', [seed, start]);
shares = rand(numel(own), 500);
% The first trials of all the starts make a Latin hypercube, so that even a few lie far apart.
shares(:, 1) = (strata(:, start - 1) - shares(:, 1))/(starts - 1);
rand('state', before);
point = own;
for trial = shares
    inside = false(size(own));
    for k = 1:numel(own)
        value = quantile_of(trial(k), k, own(k), bounds(k, :), priors);
        inside(k) = value > bounds(k, 1) && value < bounds(k, 2);
        point(k) = merge(inside(k), value, point(k));
    end
    if any(inside) && is_solved(objective, point, in(9:end))
        return
    end
end
error('No point of %d could be solved, to start the search from.', columns(shares));
end

function value = quantile_of(share, k, own, ends, priors)
if priors.pshape(k) > 0
    for name = {'pshape', 'p3', 'p4', 'p6', 'p7'}
        prior.(name{1}) = priors.(name{1})(k);
    end
    value = prior_bounds(prior, share).lb;
else
    % Where a bound is missing, the file's own start gives the scale.
    near = own + [-2, 2]*max(abs(own), 0.1);
    ends(~isfinite(ends)) = near(~isfinite(ends));
    value = ends(1) + share*diff(ends);
end
end

function yes = is_solved(objective, point, others)
try
    [value, info] = feval(objective, point, others{:});
    yes = pdc_finite(value) && ~info(1);
catch
    yes = false;
end
end
