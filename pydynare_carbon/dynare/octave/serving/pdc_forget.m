function pdc_forget()
% Drop all that the last model left. Clearing functions matters most: Dynare's solvers keep a
% model's dimensions in persistent variables, and Octave keeps old equations under a reused name.
if ~strcmp(path(), getenv('PDC_PATH'))
    path(getenv('PDC_PATH'));
end
if ~isempty(setdiff(who('global'), 'pdc_'))
    fclose('all');
    evalin('base', 'clear -v');
    clear('-global');
    clear('-functions');
end
end
