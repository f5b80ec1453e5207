function state = pdc_state(in, out)
% The M_, options_ and oo_ of a call: those that it gave back, or else took, or else the globals.
% They are told by their fields, since their places differ between commands and versions.
global M_ options_ oo_
state = struct('M_', M_, 'options_', options_, 'oo_', oo_);
for value = [in(:); out(:)]'
    name = pdc_role(value{1});
    if ~isempty(name)
        state.(name) = value{1};
    end
end
end
