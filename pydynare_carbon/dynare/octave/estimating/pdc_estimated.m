function [names, shapes] = pdc_estimated(listed, M_)
% Our names for what an estim_params_ lists, in Dynare's order, and the shape of each one's prior.
kinds = {'var_exo', 'stderr(%s)', 'exo_names', 1; 'var_endo', 'stderr(%s)', 'endo_names', 1;
         'corrx', 'corr(%s,%s)', 'exo_names', 2; 'corrn', 'corr(%s,%s)', 'endo_names', 2;
         'skew_exo', 'skew(%s)', 'exo_names', 1; 'param_vals', '%s', 'param_names', 1};
[names, shapes] = deal({}, []);
for kind = kinds(isfield(listed, kinds(:, 1)), :)'
    [table, form, known, width] = kind{:};
    for row = 1:rows(listed.(table))
        names{end+1} = sprintf(form, M_.(known){listed.(table)(row, 1:width)});
        shapes(end+1) = listed.(table)(row, width + 4);
    end
end
end
