function guess = pdc_guess(state)
% Where a search for the steady state starts: at the file's guess, or where pdc_walk arrived.
% A replay's searches are told apart by their number.
global pdc_
number = ++pdc_.searches;
pdc_.search = state;
if number == pdc_.stop_at
    pdc_take_over(state);
end
guess = state.oo_.steady_state;
if number <= numel(pdc_.guesses) && ~isempty(pdc_.guesses{number})
    guess = pdc_.guesses{number};
end
end
