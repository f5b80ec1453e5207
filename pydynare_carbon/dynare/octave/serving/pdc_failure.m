function failure = pdc_failure(err, state)
% An account of an error for Python: its kind, its place, and the residuals or counts behind it.
% `state` holds the M_, options_ and oo_ with which the failing command began.
callers = {err.stack.name};
failure = struct('kind', 'error', 'message', err.message, 'identifier', err.identifier, 'cause', err.message, ...
                 'files', {{err.stack.file}}, 'lines', [err.stack.line]);
from_solver = strcmp(err.identifier, 'pdc:solver') || any(strcmp(callers, 'print_info'));
if strncmp(err.identifier, 'pdc:', 4) && ~from_solver
    failure.kind = err.identifier(5:end);
elseif any(strncmp(callers, 'evaluate_steady_state', 21)) || any(strcmp(callers, 'steady'))
    failure.kind = 'steady_state';
elseif any(strncmp(callers, 'perfect_foresight_solver', 24)) && ~isempty(regexpi(err.message, 'bytecode|converge', 'once'))
    failure.kind = 'no_convergence';
elseif from_solver && ~isempty(strfind(lower(err.message), 'occbin'))
    failure.kind = 'no_convergence';
elseif any(strncmp(callers, 'perfect_foresight_with', 22)) && ~isempty(strfind(err.message, 'solution'))
    failure.kind = 'no_convergence';
elseif from_solver && ~isempty(strfind(err.message, 'Blanchard'))
    failure.kind = 'blanchard_kahn';
elseif from_solver && ~isempty(regexp(err.message, 'steady ?state', 'once')) && isempty(strfind(err.message, 'Jacobian'))
    failure.kind = 'steady_state';
end
if from_solver
    try
        failure = diagnose(failure, state.M_, state.options_, state.oo_);
    catch
        % The details are a courtesy; Dynare's message stands without them.
    end
end
end

function failure = diagnose(failure, M_, options_, oo_)
if strcmp(failure.kind, 'steady_state')
    evalc('[ys, ~, M_.params] = pdc_steady_state(oo_.steady_state, M_, options_, oo_);');
    residuals = evaluate_static_model(ys, [oo_.exo_steady_state; oo_.exo_det_steady_state], M_.params, M_, options_);
    residuals(imag(residuals) ~= 0) = NaN;
    failure.equations = repmat({''}, 1, numel(residuals));
    for row = find(strcmp(M_.equations_tags(:, 2), 'name'))'
        failure.equations{M_.equations_tags{row, 1}} = M_.equations_tags{row, 3};
    end
    failure.residuals = real(residuals);
    if any(isnan(residuals))
        failure.message = [failure.message, pdc_unset(M_)];
    end
else
    % At order 3 Dynare does not say that it was the Blanchard-Kahn conditions.
    stability = pdc_stability(M_, options_, oo_);
    if any(stability.code == [3, 4, 5])
        failure.kind = 'blanchard_kahn';
        failure.message = get_error_message(stability.code, options_);
        failure.forward = stability.forward;
        failure.unstable = stability.unstable;
        failure.stability = stability;
    end
end
end
