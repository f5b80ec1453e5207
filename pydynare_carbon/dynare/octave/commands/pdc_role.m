function name = pdc_role(value)
% Which of Dynare's three structures a value is; empty if none.
name = '';
if isfield(value, 'param_nbr')
    name = 'M_';
elseif isfield(value, 'one_sided_hp_filter')
    name = 'options_';
elseif isfield(value, 'exo_steady_state')
    name = 'oo_';
end
end
