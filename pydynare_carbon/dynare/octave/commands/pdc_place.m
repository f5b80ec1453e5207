function place = pdc_place(place)
% Where the running command was called: {file, line} in a .m file of the user's, or else the
% given place, which holds the numbers of the macro file and line that the driver last marked.
for frame = dbstack()(4:end)'
    if strncmp(frame.name, 'pdc_', 4)
        return
    elseif ~isempty(frame.file) && ~strncmp(frame.file, getenv('PDC_DYNARE'), numel(getenv('PDC_DYNARE')))
        place = {frame.file, frame.line};
        return
    end
end
end
