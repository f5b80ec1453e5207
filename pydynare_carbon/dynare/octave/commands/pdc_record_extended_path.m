function record = pdc_record_extended_path(record, state, given, out)
% The simulation of extended_path. Dynare cuts it short, with a warning, where it fails.
path = out{1}.data(2:end, 1:state.M_.orig_endo_nbr);
solved = sum(cumprod(all(isfinite(path), 2)));
if solved < given.inputs{2} || ~isreal(path)
    error('pdc:no_convergence', 'extended_path did not converge in period %d of %d.', solved + 1, given.inputs{2});
end
record.simulation = struct('values', path, 'first', 1);
shocks = pdc_extended_path_shocks(state, out);
if rows(shocks) >= solved
    record.simulation.exogenous = shocks(1:solved, :);
end
end
