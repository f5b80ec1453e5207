function mark = pdc_fingerprint(oo_)
% Something that changes when stoch_simul has run.
mark = {};
for name = {'mean', 'var', 'irfs'}
    if isfield(oo_, name{1})
        mark{end+1} = oo_.(name{1});
    end
end
end
