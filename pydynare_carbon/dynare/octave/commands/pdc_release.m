function pdc_release(command, slots)
% What was set in these slots was only a start for a command, which may change it.
global pdc_
freed = pdc_.given.enforced & ismember(pdc_.given.slots, slots, 'rows');
pdc_.given.enforced(freed) = false;
if ~pdc_.streaming
    for k = find(freed)'
        pdc_.notes{end+1} = sprintf('%s is only a starting value: %s chooses it.', pdc_slot_name(pdc_.given.slots(k, :)), command);
    end
end
end
