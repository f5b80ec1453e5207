function method = pdc_method(M_, options_)
% How stoch_simul computes moments under these options.
order = pdc_order(M_, options_);
options_.periods *= ~options_.partial_information;
if options_.periods > 0 && options_.periods <= options_.drop
    error('pdc:input', 'periods = %d leaves nothing after the %d that Dynare drops. Raise periods or lower drop.', ...
          options_.periods, options_.drop);
end
method = struct('order', order, 'pruning', options_.pruning && order > 1, ...
                'periods', options_.periods, 'logs', logical(options_.loglinear), 'filter', '');
if options_.hp_filter
    method.filter = sprintf('HP, lambda = %g', options_.hp_filter);
elseif options_.one_sided_hp_filter
    method.filter = sprintf('one-sided HP, lambda = %g', options_.one_sided_hp_filter);
elseif options_.bandpass.indicator
    method.filter = sprintf('band-pass, %g to %g periods', options_.bandpass.passband);
end
end
