function reply = pdc_task_smooth(request, values)
% Dynare's estimation with nothing to estimate: the likelihood, the smoother and the forecast at the
% solution's own parameters. Gives the record of that.
global M_ options_ oo_ estim_params_ bayestopt_
pdc_recall(request, values);
[estim_params_, bayestopt_] = deal([]);
options_.varobs_id = request.observed(:)';
options_.varobs = M_.endo_names(request.observed)';
[options_.order, options_.k_order_solver, options_.periods, options_.qz_criterium] = deal(1, false, 0, []);
[options_.smoother, options_.forecast, options_.plot_priors] = deal(true, request.forecast, false);
[options_.datafile, options_.first_obs, options_.nobs, options_.mode_file] = deal('given', NaN, NaN, '');
[options_.dataset.file, options_.dataset.series, options_.particle.status] = deal([], [], false);
if request.unit_root
    [options_.diffuse_filter, options_.steadystate.nocheck] = deal(true);
end
given = pdc_state({}, {});
pdc_original('dynare_estimation')(M_.endo_names(1:M_.orig_endo_nbr));
reply = struct('function', 'evaluate_smoother', 'place', [], 'parameters', M_.params, 'covariance', M_.Sigma_e);
reply = pdc_record_estimation(reply, pdc_state({}, {}), given);
end
