function bands = pdc_bands(found, coverage)
% Dynare's means and intervals, each a struct of series, and its deciles where it has them.
bands = struct('mean', found.Mean, 'low', found.HPDinf, 'high', found.HPDsup, 'coverage', coverage);
if isfield(found, 'deciles')
    bands.deciles = found.deciles;
end
end
