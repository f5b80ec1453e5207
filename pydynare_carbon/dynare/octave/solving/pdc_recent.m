function state = pdc_recent(key, state)
% Keep a solved model under a key, or give it back; [] if it is gone. The latest eight stay, as far
% as 500 MB of decision rules allow, and from four models at most: each holds on to cleared code.
global pdc_
persistent kept = struct('key', {}, 'state', {}, 'size', {}, 'model', {});
mlock();
if nargin == 1
    state = [kept([kept.key] == key).state];
    return
end
kept = [struct('key', key, 'state', state, 'size', sizeof(state.oo_.dr), 'model', pdc_.model.loaded_at), kept];
models = [kept.model];
fits = cumsum([kept.size]) < 5e8 & cumsum(models ~= [0, models(1:end-1)]) <= 4;
kept = kept(1:max(1, min(8, sum(fits))));
end
