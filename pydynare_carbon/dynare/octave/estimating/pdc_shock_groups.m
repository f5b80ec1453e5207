function groups = pdc_shock_groups(M_, name)
% The groups of the shock_groups block of this name, or with '' those of all: a label and shocks each.
groups = {};
if ~isfield(M_, 'shock_groups')
    return
end
for block = merge(isempty(name), fieldnames(M_.shock_groups)', {name})
    groups = [groups, struct2cell(M_.shock_groups.(block{1}))'];
end
end
