function record = pdc_record_estimation(record, state, varargin)
% The model at the estimates.
global estim_params_
if isfield(estim_params_, 'param_vals')
    record.chosen = estim_params_.param_vals(:, 1);
end
if ~state.options_.discretionary_policy
    state.options_.qz_criterium = [];
    [stability, steady_state] = pdc_stability(state.M_, state.options_, state.oo_);
    if isfield(stability, 'eigenvalues')
        [record.stability, record.steady_state] = deal(stability, steady_state);
    end
end
end
