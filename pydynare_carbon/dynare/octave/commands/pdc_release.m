function pdc_release(command, slots)
% What was set in these slots was only a start for a command, which may change it.
global pdc_
freed = pdc_.overrides.enforced & ismember(pdc_.overrides.slots, slots, 'rows');
pdc_.overrides.enforced(freed) = false;
if ~pdc_.streaming
    for k = find(freed)'
        pdc_.notes{end+1} = sprintf('%s is only a starting value: %s chooses it.', pdc_slot_name(pdc_.overrides.slots(k, :)), command);
    end
end
end
