function record = pdc_record_occbin(record, state, given, out)
% OccBin's piecewise linear path, the path without the constraints, and when each binds.
[M_, found] = deal(state.M_, out{2});
if found.error_flag(1)
    error('pdc:solver', '%s', get_error_message(found.error_flag, state.options_));
elseif ~pdc_finite(found.piecewise)
    error('pdc:no_convergence', 'OccBin did not find a real, finite path.');
end
own = 1:M_.orig_endo_nbr;
periods = rows(found.piecewise);
record.steady_state = found.ys;
record.path = struct('values', found.piecewise(:, own), 'first', 1, 'exogenous', zeros(periods, M_.exo_nbr));
record.path.exogenous(1:rows(found.shocks_sequence), found.exo_pos) = found.shocks_sequence;
if isfield(found, 'linear') && ~isempty(found.linear)
    record.path.linear = found.linear(1:periods, own);
end
record.path.constraints = regexprep(M_.param_names(M_.occbin.pswitch), '^occbin_|_bind$', '');
count = numel(M_.occbin.pswitch);
record.path.regimes = false(periods, count);
for k = 1:count
    suffix = merge(count > 1, num2str(k), '');
    for period = 1:periods
        % Each period with a surprise has a plan of its own, and the last plan holds from then on.
        planned = min(period, numel(found.regime_history));
        plan = found.regime_history(planned);
        spell = find(plan.(['regimestart' suffix]) <= period - planned + 1, 1, 'last');
        record.path.regimes(period, k) = plan.(['regime' suffix])(spell);
    end
end
end
