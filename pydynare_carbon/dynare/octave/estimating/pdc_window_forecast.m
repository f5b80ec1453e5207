function bands = pdc_window_forecast(M_, options_, oo_)
% The forecast that an estimation made from the end of its data, with what results/bands.py checks
% it by; [] if it made none.
global dataset_
bands = [];
if isfield(oo_, 'PointForecast')
    bands = pdc_bands(oo_.PointForecast, options_.mh_conf_sig);
    % Over the draws: the mean and the variance of the forecast without shocks.
    [bands.centres, bands.spreads, bands.basis] = deal(oo_.MeanForecast.Mean, oo_.MeanForecast.Var, 'posterior draws');
    % Dynare's rules may be those of any draw, while M_ is at the posterior mean.
    [options_.order, options_.k_order_solver] = deal(1, false);
    oo_.dr = pdc_resol(0, M_, options_, oo_);
elseif isfield(oo_, 'forecast')
    bands = pdc_bands(oo_.forecast, options_.forecasts.conf_sig);
    bands.basis = pdc_point_estimate(oo_);
    linear = pdc_linear_history(M_, options_, oo_);
    if ~isempty(linear) && M_.exo_det_nbr == 0
        bands.centres = cell2struct(num2cell(expected(linear, options_.forecast), 2), M_.endo_names(:), 1);
    end
else
    return
end
[bands.logs, bands.ragged] = deal(options_.loglinear, any(isnan(dataset_.data(end, :))));
bands = pdc_with_sample(pdc_with_errors(bands, M_, options_, oo_));
end

function path = expected(linear, periods)
path = zeros(rows(linear.centre), periods);
deviation = linear.deviations(:, end);
for horizon = 1:periods
    deviation = linear.transition*deviation(linear.states);
    path(:, horizon) = linear.centre + deviation + linear.offsets(:, end) + horizon*linear.slopes;
end
end
