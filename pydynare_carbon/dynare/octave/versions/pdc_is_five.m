function verdict = pdc_is_five(M_)
% Whether this is Dynare 5. All that differs between versions is in this folder.
verdict = M_.dynare_version(1) == '5';
end
