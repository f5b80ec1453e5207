function [verdict, variances] = pdc_unit_root(M_, options_, dr, variances, listed)
% Whether a unit root is the reason for variances that are not finite. In a model with one state
% Dynare misses the root and gives huge variances, whose rows are NaN here.
lone = M_.nspred == 1 && ~options_.periods && ~options_.hp_filter && ~options_.bandpass.indicator;
verdict = isfield(dr, 'ghx') && (lone || ~all(isfinite(variances(:))));
if verdict
    [rows, states] = pdc_layout(M_, options_, dr);
    place(rows) = 1:numel(rows);
    verdict = any(abs(eig(dr.ghx(place(states), :))) > 2 - max([options_.qz_criterium, 1 + 1e-6]));
    if verdict && lone
        variances(abs(dr.ghx(place(listed))) > 1e-10, :) = NaN;
    end
end
end
