function found = pdc_task_run(request, values)
% The whole file, as written.
global M_ options_ oo_ pdc_
pdc_.seen = pdc_fingerprint(pdc_.saved{3});
pdc_replay('pdc_body', request, values);
pdc_require_values('the file');
found = pdc_.found;
if isfield(oo_, 'var_list') && ~isequaln(pdc_.seen, pdc_fingerprint(oo_))
    % stoch_simul ran where the driver does not show it: in `osr`, or in a script of the user's.
    if evalin('base', 'exist(''info'', ''var'') && isnumeric(info) && any(info(1:min(1, end)))')
        found = struct('failed', true);
    else
        found = pdc_stochastic(M_, options_, oo_);
    end
end
if ~isfield(found, 'steady_state') && ~isfield(found, 'failed') && isfield(oo_.dr, 'ys')
    found.steady_state = oo_.dr.ys;
end
found.changed = isfield(found, 'parameters') && ~isequaln(found.parameters, M_.params);
found.parameters = M_.params;
try
    evalin('base', 'pdc_footer');
catch err
    % The results are in hand even where Octave cannot put them in a MAT file.
    warning('Dynare''s results file was not saved: %s', err.message);
end
found.workspace = struct('M_', M_, 'oo_', oo_, 'options_', options_);
end
