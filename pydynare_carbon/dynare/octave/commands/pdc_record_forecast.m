function record = pdc_record_forecast(record, state, ~, out)
% The `forecast` command's means and band, with the model's own errors to check the band by.
bands = pdc_bands(out{1}, state.options_.forecasts.conf_sig);
record.forecast = pdc_with_errors(bands, state.M_, state.options_, state.oo_);
[record.forecast.basis, record.forecast.logs] = deal('calibration', state.options_.loglinear);
end
