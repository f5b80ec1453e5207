function pdc_set_priors(priors)
% Add entries to estimated_params, or replace them (modfile/priors.py). A row of `priors` holds the
% kind, two indices, the shape, the mean and the standard deviation.
global M_ estim_params_
tables = {'var_exo', 'var_endo', 'corrx', 'corrn', 'skew_exo', 'param_vals'};
widths = [1, 1, 2, 2, 1, 1];
if isempty(estim_params_)
    estim_params_ = struct();
end
for kind = find(~isfield(estim_params_, tables))
    estim_params_.(tables{kind}) = zeros(0, 9 + widths(kind));
end
for prior = priors'
    [listed, slot] = deal(estim_params_.(tables{prior(1)}), prior(1 + (1:widths(prior(1))))');
    listed = reshape(listed, [], 9 + numel(slot));
    row = [find(all(sort(listed(:, 1:numel(slot)), 2) == slot, 2)); rows(listed) + 1](1);
    listed(row, :) = [slot, NaN, -Inf, Inf, prior(4:6)', NaN, NaN, NaN];
    estim_params_.(tables{prior(1)}) = listed;
end
[names, shapes] = pdc_estimated(estim_params_, M_);
if any(shapes == 0)
    error('pdc:input', ['The file estimates %s by maximum likelihood, which Dynare cannot mix with priors. ' ...
                        'Give each of them a prior too.'], strjoin(names(shapes == 0), ', '));
end
end
