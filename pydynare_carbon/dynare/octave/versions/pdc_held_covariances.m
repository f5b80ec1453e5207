function listed = pdc_held_covariances(values, listed, M_, observed)
% An estim_params_ with the calibrated covariances that this version holds fixed while it estimates.
if pdc_is_five(M_)
    listed = check_for_calibrated_covariances(values, listed, M_);
else
    listed = check_for_calibrated_covariances({listed, M_, observed}{1:nargin('check_for_calibrated_covariances')});
end
end
