function values = pdc_hand_over(state, values, in)
% Put a state in place: among these arguments or outputs, and in the globals if the command,
% whose arguments are `in`, works on those.
global M_ options_ oo_
for k = 1:numel(values)
    name = pdc_role(values{k});
    if ~isempty(name)
        values{k} = state.(name);
    end
end
if all(cellfun(@(value) isempty(pdc_role(value)), in))
    [M_, options_, oo_] = deal(state.M_, state.options_, state.oo_);
end
end
