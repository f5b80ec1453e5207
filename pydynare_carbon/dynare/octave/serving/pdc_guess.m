function guess = pdc_guess(state)
% Where a search for the steady state starts: at the file's guess, or where pdc_walk arrived.
% A replay's searches are told apart by their number.
global pdc_
number = ++pdc_.search.count;
pdc_.search.latest = state;
if number == pdc_.search.stop_at
    pdc_take_over(state);
end
guess = state.oo_.steady_state;
if number <= numel(pdc_.search.guesses) && ~isempty(pdc_.search.guesses{number})
    guess = pdc_.search.guesses{number};
end
end
