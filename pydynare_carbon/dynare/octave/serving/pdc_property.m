function value = pdc_property(name)
% What `get` answers where there are no figures: something that arithmetic can go on with.
value = 0;
if ischar(name) && ~isempty(regexpi(name, '(lim|tick)$', 'once'))
    value = [0, 1];
elseif ischar(name) && ~isempty(regexpi(name, '(position|size)$', 'once'))
    value = [0, 0, 1, 1];
elseif strcmpi(name, 'color') && any(strcmp({dbstack().name}, 'mode_check'))
    % Dynare 6 asks for the colours of two lines.
    value = {'k', 'k'};
end
end
