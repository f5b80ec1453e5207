function name = pdc_point_estimate(oo_)
% In words, the parameters that Dynare goes on with after an estimation.
global pdc_
if isfield(oo_, 'posterior_mean')
    name = 'posterior mean';
elseif pdc_.estimation_plan.active && ~pdc_.streaming
    % `smooth` estimates nothing.
    name = 'calibration';
elseif isfield(oo_, 'mle_mode')
    name = 'mle mode';
else
    name = merge(isfield(oo_, 'posterior_mode'), 'posterior mode', 'calibration');
end
end
