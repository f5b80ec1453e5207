function verdict = pdc_has_rule()
% Whether the model is at the parameters that the file's osr chose.
global M_ pdc_
verdict = isfield(pdc_.last, 'osr') && isfield(pdc_.last.osr, 'chosen') && isequaln(pdc_.last.osr.parameters, M_.params);
end
