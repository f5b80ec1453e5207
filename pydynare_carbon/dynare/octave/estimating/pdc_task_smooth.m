function reply = pdc_task_smooth(request, values)
% Dynare's estimation with nothing to estimate: the likelihood, the smoother and the forecast at the
% solution's own parameters. Gives the record of that.
global M_ options_ oo_ estim_params_ bayestopt_
pdc_recall(request, values);
[estim_params_, bayestopt_] = deal([]);
% Measurement errors and trends go by the places in the file's own varobs.
if ~isfield(options_, 'varobs') || isempty(options_.varobs)
    options_.varobs_id = request.observed(:)';
    options_.varobs = M_.endo_names(request.observed)';
end
[options_.first_obs, options_.nobs] = deal(NaN);
notes = [read_on(isfield(request, 'line_slots')), fit_window(numel(request.data)/numel(request.observed))];
if options_.occbin.smoother.status || options_.occbin.likelihood.status
    [options_.occbin.smoother.status, options_.occbin.likelihood.status] = deal(false);
    notes{end+1} = 'This smooths the model at order 1, without its OccBin constraints. `run` and `estimate` use OccBin''s filter.';
end
[options_.order, options_.k_order_solver, options_.periods, options_.qz_criterium] = deal(1, false, 0, []);
[options_.smoother, options_.forecast, options_.plot_priors] = deal(true, request.forecast, false);
[options_.datafile, options_.mode_file, options_.xls_range, options_.xls_sheet] = deal('given', '', '', 1);
[options_.dataset.file, options_.dataset.series, options_.particle.status] = deal([], [], false);
[options_.use_calibration_initialization, options_.load_mh_file, options_.endogenous_prior] = deal(false);
if request.unit_root || options_.diffuse_filter
    [options_.diffuse_filter, options_.steadystate.nocheck] = deal(true);
end
oo_ = pdc_set_aside(oo_, 'estimation');
pdc_original('dynare_estimation')(M_.endo_names(1:M_.orig_endo_nbr));
reply = struct('function', 'evaluate_smoother', 'place', [], 'parameters', M_.params, 'covariance', M_.Sigma_e);
state = pdc_state({}, {});
reply = pdc_record_estimation(reply, state, state);
reply.notes = [notes, reply.notes];
end

function notes = read_on(pdc_is_estimated)
% What the file says of its data beyond the command that was solved (modfile/continuations.py).
global M_ options_
try
    pdc_data;
catch problem
    error('pdc:input', 'What the file says of its data cannot be applied here: %s. Move those lines before stoch_simul.', problem.message);
end
notes = {};
ends = intersect(fieldnames(options_.dataset), {'firstobs', 'first_obs', 'lastobs', 'last_obs'});
if ~isnan(options_.dataset.nobs) || any(cellfun(@(name) ~isempty(options_.dataset.(name)), ends))
    notes = {'All the data are smoothed: the sample of the file''s `data` command is not applied.'};
end
end

function notes = fit_window(count)
% The file's first_obs and nobs hold, if the data are long enough for them.
global options_
[options_.first_obs, options_.nobs] = deal(max(options_.first_obs), max(options_.nobs));
first = max(options_.first_obs, 1);
last = merge(isnan(options_.nobs), count, first + options_.nobs - 1);
notes = {};
if max(first, last) > count
    [options_.first_obs, options_.nobs] = deal(NaN);
    notes = {sprintf('All %d rows of the data are smoothed: the file''s first_obs and nobs reach beyond them.', count)};
elseif first > 1 || last < count
    notes = {sprintf('Only rows %d to %d of the data are smoothed, as the file''s first_obs and nobs say.', first, last)};
end
end
