function found = pdc_task_settings(request, values)
% The values that the file gives to the slots request.wanted, whether or not it then solves.
global M_
request.order = request.periods = request.pruning = -1;
try
    pdc_prepare(request, values);
catch
    % The calibration lines come before whatever failed.
end
found = real(pdc_slot_values(M_, reshape(request.wanted, [], 2)));
end
