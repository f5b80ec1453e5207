function found = pdc_task_run(request, values)
% The whole file, as written. Its commands' records are in the stream.
pdc_replay('pdc_body', request, values);
pdc_require_values('the file');
pdc_last_path();
pdc_keep();
found = struct('workspace', pdc_state({}, {}));
try
    printf('%s', regexprep(evalc('evalin(''base'', ''pdc_footer'')'), '(?m)^warning: ', ''));
catch problem
    % The results are in hand even where Octave cannot put them in a MAT file.
    printf('The results file of Dynare was not saved: %s\n', problem.message);
end
end
