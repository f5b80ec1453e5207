function pdc_before()
% Before a stochastic command, set aside the results of earlier ones: Dynare overwrites only
% those that it computes again, and the rest would pass for new.
global oo_ pdc_
pdc_require_values('the file');
pdc_.aside = struct();
for name = {'mean', 'var', 'autocorr', 'variance_decomposition', 'irfs', 'endo_simul'}
    if isfield(oo_, name{1})
        pdc_.aside.(name{1}) = oo_.(name{1});
        oo_.(name{1}) = [];
    end
end
end
