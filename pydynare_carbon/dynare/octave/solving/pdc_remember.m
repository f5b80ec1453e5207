function state = pdc_remember(key)
% Keep the current solution, with the random numbers that its simulated moments would draw.
state = pdc_state({}, {});
state.rand = rand('state');
state.randn = randn('state');
pdc_recent(key, state);
end
