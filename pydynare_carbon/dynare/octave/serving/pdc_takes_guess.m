function verdict = pdc_takes_guess(options_, file_ignores_guess)
% Whether the steady state depends on where its search starts. A closed form does not, and
% neither does a steady-state file whose first argument is ~.
closed = options_.steadystate_flag == 2 || (options_.steadystate_flag == 1 && file_ignores_guess);
verdict = ~closed || options_.ramsey_policy;
end
