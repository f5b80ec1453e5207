function record = pdc_record_check(record, state, given, out)
% What `check` found: its eigenvalues, and its verdict.
criterion = [state.options_.qz_criterium, 1 + 1e-6](1);
record.stability = struct('code', ~out{2}, 'forward', state.M_.nsfwrd, 'eigenvalues', out{1}, ...
                          'unstable', sum(~(abs(out{1}) < criterion)));
end
