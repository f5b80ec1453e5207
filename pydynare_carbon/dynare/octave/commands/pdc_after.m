function pdc_after(command, info)
% Look at what one of the file's commands left, and keep it for the labelled results.
global M_ options_ oo_ pdc_
switch command
    case 'check'
        pdc_.found.stability = pdc_stability(M_, options_, oo_);
    case 'foresight'
        pdc_require_values('the file');
        if ~oo_.deterministic_simulation.status || ~isreal(oo_.endo_simul) || ~all(isfinite(oo_.endo_simul(:)))
            error('pdc:no_convergence', 'The perfect-foresight solver did not converge to a real, finite path.');
        end
        pdc_.found.paths = oo_.endo_simul(1:M_.orig_endo_nbr, :)';
        pdc_.found.first_period = 1 - M_.maximum_lag;
    case 'stochastic'
        earlier = pdc_.found;
        pdc_.found = struct('failed', true);
        if ~info(1)
            pdc_require_values('the file''s steady state');
            pdc_.found = pdc_stochastic(M_, options_, oo_);
            % Files often take one shock per command. Responses stay while parameters do.
            if isfield(earlier, 'irfs') && isequaln(earlier.parameters, M_.params)
                pdc_.found.irfs = merge(earlier.irfs, pdc_.found.irfs);
            end
        end
        for name = fieldnames(pdc_.aside)'
            if strcmp(name{1}, 'irfs')
                oo_.irfs = merge(pdc_.aside.irfs, oo_.irfs);
            elseif isempty(oo_.(name{1}))
                oo_.(name{1}) = pdc_.aside.(name{1});
            end
        end
        pdc_.seen = pdc_fingerprint(oo_);
        if info(1) && ~pdc_.reads_info
            error('pdc:solver', '%s', get_error_message(info, options_));
        end
end
end

function old = merge(old, new)
if isstruct(new)
    for name = fieldnames(new)'
        old.(name{1}) = new.(name{1});
    end
end
end
