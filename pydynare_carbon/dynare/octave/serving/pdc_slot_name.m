function name = pdc_slot_name(slot)
% A slot is [i, 0] for a parameter, [i, i] for a standard deviation, [i, j] for a correlation.
global M_
if slot(2) == 0
    name = M_.param_names{slot(1)};
elseif slot(1) == slot(2)
    name = sprintf('stderr(%s)', M_.exo_names{slot(1)});
else
    name = sprintf('corr(%s,%s)', M_.exo_names{slot});
end
end
