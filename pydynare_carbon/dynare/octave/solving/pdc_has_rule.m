function verdict = pdc_has_rule(records, M_)
% Whether the model is at the parameters that the file's osr chose.
verdict = isfield(records, 'osr') && isfield(records.osr, 'chosen') && isequaln(records.osr.parameters, M_.params);
end
