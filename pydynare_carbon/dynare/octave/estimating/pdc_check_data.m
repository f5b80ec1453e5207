function notes = pdc_check_data(in, plan)
% Before an estimation or a smoother starts: refuse too few shocks, and note data that lie far from
% the model's mean. `in` are the arguments of Dynare's initial_estimation_checks.
[set, state, priors] = deal(in{3}, pdc_state(in, {}), in{8});
[M_, options_] = deal(state.M_, state.options_);
observed = options_.varobs(:)';
[shocks, errors] = deal(nnz(diag(M_.Sigma_e)), nnz(diag(M_.H)));
if shocks + errors < numel(observed) && ~options_.dsge_var
    error('pdc:input', ['%d series are observed (%s), but only %d shock(s) and %d measurement error(s) have a variance, ' ...
                        'so the model says that such data are impossible. Observe fewer series, or add shocks or ' ...
                        'measurement errors.'], numel(observed), strjoin(observed, ', '), shocks, errors);
elseif (plan.draws > 0 || plan.chains > 0) && ~any(priors.pshape > 0)
    error('pdc:input', 'There are no chains to draw, since estimated_params gives no priors.');
end
notes = {};
if ~options_.prefilter && ~options_.diffuse_filter && ~priors.with_trend
    try
        evalc('levels = pdc_steady_state(state.oo_.steady_state, M_, options_, state.oo_);');
        notes = far_means(set.data, observed, levels(options_.varobs_id), options_.loglinear);
    catch
        % Dynare tells of a missing steady state next.
    end
end
if plan.checking
    pdc_take_over(struct('notes', {notes}));
end
end

function notes = far_means(data, names, levels, logs)
notes = {};
for k = 1:numel(names)
    series = data(~isnan(data(:, k)), k);
    level = merge(logical(logs), log(levels(k)), levels(k));
    if numel(series) > 4 && abs(mean(series) - level) > 3*std(series) + 1e-8
        notes{end+1} = sprintf(['The data on %s have the mean %.4g and the standard deviation %.3g, but its steady state ' ...
                                'at the starting values is %.4g. Shocks or parameters will have to explain that gap. ' ...
                                'Check the units, or remove the mean or the trend.'], names{k}, mean(series), std(series), level);
    end
end
end
