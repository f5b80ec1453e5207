function record = pdc_record_forecast(record, state, ~, out)
% A forecast with its band, which is that of a normal distribution.
record.forecast = pdc_with_sample(pdc_bands(out{1}, state.options_.forecasts.conf_sig));
record.forecast.normal = true;
record.notes = pdc_forecast_caveat(state.M_);
end
