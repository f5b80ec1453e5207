function sentence = pdc_unset(M_)
% The end of a message, where parameters were never given a value.
names = M_.param_names(isnan(M_.params));
sentence = '';
if ~isempty(names)
    sentence = sprintf(' These parameters have no value: %s.', strjoin(names', ', '));
end
end
