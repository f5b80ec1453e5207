function pdc_take_over(state)
% Stop the file here, and leave this M_, options_ and oo_ to the task.
global pdc_
pdc_.stopped_with = state;
error('pdc:stop', 'The rest of the file is not needed.');
end
