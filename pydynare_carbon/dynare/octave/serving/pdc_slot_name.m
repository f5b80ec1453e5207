function name = pdc_slot_name(slot)
% A slot is [i, 0] for a parameter, [i, i] for a standard deviation, [i, j] for a correlation.
% Below zero, i and j are variables, and the slot is that of their measurement errors.
global M_
if slot(2) == 0
    name = M_.param_names{slot(1)};
    return
end
names = merge(slot(2) > 0, M_.exo_names, M_.endo_names)(abs(slot));
name = merge(slot(1) == slot(2), sprintf('stderr(%s)', names{1}), sprintf('corr(%s,%s)', names{:}));
end
