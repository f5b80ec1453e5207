function record = pdc_record_moments(record, M_, options_, oo_)
% The record with the moments and the simulation in oo_.
if isfield(oo_, 'mean') && ~isempty(oo_.mean)
    record.moments = moments(M_, options_, oo_);
end
if options_.periods > 0 && ~isempty(oo_.endo_simul)
    record.simulation = struct('values', oo_.endo_simul(1:M_.orig_endo_nbr, :)', 'first', 1);
    if rows(oo_.exo_simul) == columns(oo_.endo_simul)
        record.simulation.exogenous = oo_.exo_simul;
    end
    record.exploded = pdc_exploded(oo_.endo_simul, oo_.dr.ys);
end
end

function found = moments(M_, options_, oo_)
[names, order] = sort(M_.endo_names);
listed = order(lookup(names, oo_.var_list));
found = struct('listed', listed, 'centre', oo_.dr.ys(listed), 'horizons', options_.conditional_variance_decomposition);
names = {'mean', 'var', 'autocorr', 'variance_decomposition', 'conditional_variance_decomposition'};
for name = names(isfield(oo_, names))
    if ~isempty(oo_.(name{1}))
        found.(name{1}) = oo_.(name{1});
    end
end
if M_.exo_nbr == 1 && isfield(found, 'variance_decomposition')
    % From Dynare 6 on, this column of 100s may have another length than the list.
    found.variance_decomposition = repmat(found.variance_decomposition(1), numel(listed), 1);
end
if ~isreal(oo_.mean) || ~isreal(oo_.var)
    error('pdc:solver', 'The moments are complex numbers.');
end
[found.unit_root, found.var] = pdc_unit_root(M_, options_, oo_.dr, oo_.var, listed);
found.mean(isnan(diag(found.var)) & found.unit_root) = NaN;
end
