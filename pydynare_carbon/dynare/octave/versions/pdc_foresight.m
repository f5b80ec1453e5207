function [oo, solved] = pdc_foresight(M, options, oo)
% One attempt of Dynare's perfect-foresight solver from the guess in oo, without its homotopy.
global M_ options_ oo_
options.no_homotopy = true;
options.noprint = true;
options.verbosity = 0;
kept = {M_, options_, oo_};
try
    if pdc_is_five(M)
        [M_, options_, oo_] = deal(M, options, oo);
        evalc('perfect_foresight_solver();');
        oo = oo_;
    else
        % Otherwise it would solve for the terminal steady state again.
        [options.simul.endval_steady, oo.initial_steady_state] = deal(false, []);
        evalc('oo = perfect_foresight_solver(M, options, oo);');
    end
    solved = oo.deterministic_simulation.status && pdc_finite(oo.endo_simul);
catch
    solved = false;
end
[M_, options_, oo_] = kept{:};
end
