function pdc_start_estimation()
% Values that were set for what the file estimates are its starting values.
global estim_params_ pdc_
for table = {'param_vals', 'var_exo', 'corrx'}(isfield(estim_params_, {'param_vals', 'var_exo', 'corrx'}))
    listed = estim_params_.(table{1});
    switch table{1}
        case 'param_vals'
            [slots, start] = deal([listed(:, 1), 0*listed(:, 1)], 2);
        case 'var_exo'
            [slots, start] = deal(listed(:, [1, 1]), 2);
        case 'corrx'
            [slots, start] = deal(sort(listed(:, 1:2), 2), 3);
    end
    for row = 1:rows(slots)
        for k = find(all(pdc_.slots == slots(row, :), 2))'
            estim_params_.(table{1})(row, start) = pdc_.values(k);
        end
    end
    pdc_release('the estimation', slots);
end
end
