function part = pdc_smoothed(options_, oo_, basis)
% The smoothed variables and shocks. `basis` names the parameters that they were found with.
part = struct('variables', oo_.SmoothedVariables, 'shocks', oo_.SmoothedShocks, 'basis', basis, 'logs', options_.loglinear);
part = pdc_with_sample(part);
end
