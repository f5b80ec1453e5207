function part = pdc_decomposition(state, basis, asked, grouping)
% The historical decomposition, by variable, cause and period. The last cause is the initial state.
% `asked` are the variables that the command lists, and `grouping` names its shock_groups, if any.
global pdc_
% Since Dynare 6, the command keeps its smoother's results to itself.
[M_, options_, oo_] = deal(state.M_, state.options_, pdc_.estimation_facts.smoother);
own = 1:M_.orig_endo_nbr;
part = struct('values', state.oo_.shock_decomposition(own, 1:M_.exo_nbr + 1, :), 'basis', basis, 'logs', options_.loglinear, ...
              'shocks', oo_.SmoothedShocks, 'asked', strjoin(cellstr(merge(isempty(asked), '', asked))(:)'));
linear = pdc_linear_history(M_, options_, oo_);
if ~isempty(linear)
    part.offsets = linear.offsets(own, :);
end
if ~isempty(grouping)
    part.groups = pdc_shock_groups(M_, grouping);
end
part = pdc_with_sample(part);
end
