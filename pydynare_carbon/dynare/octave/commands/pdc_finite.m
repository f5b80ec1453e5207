function verdict = pdc_finite(values)
% Whether all values are real and finite.
verdict = isreal(values) && all(isfinite(values(:)));
end
