function path = pdc_path(M_, options_, start, dr, innovations)
% simult_, with a column for each row of innovations. Dynare puts the start before them only in
% a model with lags.
path = simult_(M_, options_, start, dr, innovations, options_.order);
path = path(:, end - rows(innovations) + 1:end);
end
