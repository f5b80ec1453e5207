function path = pdc_task_replay(request, values)
% The solution's path from request.state, which has every variable, under the given shocks.
global M_ options_ oo_
pdc_recall(request, values);
% A variable that had no value then starts at its steady state.
start = request.state(:);
start(~isfinite(start)) = oo_.dr.ys(~isfinite(start));
path = pdc_path(M_, options_, start, oo_.dr, reshape(request.innovations, [], M_.exo_nbr));
path = path(1:M_.orig_endo_nbr, :)';
end
