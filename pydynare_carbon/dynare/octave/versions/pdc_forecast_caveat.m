function notes = pdc_forecast_caveat(M_)
% Before version 7, Dynare skips one step in the variance of a forecast. The bands stay its own.
notes = {};
if M_.dynare_version(1) < '7' && M_.exo_det_nbr == 0
    notes = {['In Dynare 5 and 6 the bands of this forecast are too narrow from its second period on, since a term of ' ...
              'the variance is missing. The means are right. Dynare 7, and forecasts from posterior draws, do not have that fault.']};
end
end
