function M_ = pdc_free_correlations(M_, options_)
% Dynare 5 takes no notice of an estimated correlation that starts at 0, if the file calibrates it
% too: it holds the calibrated covariance. This drops that covariance, as later versions do.
global estim_params_ pdc_
if ~pdc_is_five(M_)
    return
end
kinds = {'corrx', 'Sigma_e', 1:M_.exo_nbr, M_.exo_names; 'corrn', 'H', [], M_.endo_names};
if isfield(options_, 'varobs_id')
    kinds{2, 3} = options_.varobs_id;
end
for kind = kinds(isfield(estim_params_, kinds(:, 1)), :)'
    [table, field, order, names] = kind{:};
    for entry = estim_params_.(table)'
        [~, pair] = ismember(entry(1:2), order);
        start = merge(isnan(entry(3)) && ~options_.use_calibration_initialization, entry(7), entry(3));
        if start == 0 && all(pair) && max(pair) <= rows(M_.(field)) && M_.(field)(pair(1), pair(2))
            [M_.(field)(pair(1), pair(2)), M_.(field)(pair(2), pair(1))] = deal(0);
            pdc_.notes{end+1} = sprintf(['corr(%s,%s) is estimated, so its calibrated value is dropped. Dynare 5 by itself ' ...
                                         'would keep that value, and give the prior back.'], names{entry(1:2)});
        end
    end
end
end
