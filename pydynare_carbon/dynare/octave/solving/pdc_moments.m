function oo_ = pdc_moments(M_, options_, oo_, listed, lags, shares)
% oo_ with the moments of a solved model, from the functions that stoch_simul would call. The
% autocorrelations come only with `lags`, and the variance decompositions only with `shares`.
if isfield(oo_, 'var_list')
    oo_ = pdc_set_aside(oo_);
end
oo_.var_list = M_.endo_names(listed);
options_.noprint = true;
options_.ar *= lags;
if ~shares
    options_.nodecomposition = true;
    options_.conditional_variance_decomposition = [];
end
if options_.partial_information
    % Dynare only prints them.
elseif M_.exo_nbr == 0
    [oo_.mean, oo_.var] = deal(oo_.dr.ys(listed), zeros(numel(listed)));
elseif options_.periods > 0
    [oo_.endo_simul, oo_.exo_simul] = pdc_simult(pdc_start_of_path(M_, options_, oo_), M_, options_, oo_);
    oo_ = disp_moments(oo_.endo_simul, oo_.var_list, M_, options_, oo_);
elseif options_.order == 1 || (options_.order == 2 && ~options_.pruning)
    options_.nocorr = options_.nocorr || ~lags;
    oo_ = disp_th_moments(oo_.dr, oo_.var_list, M_, options_, oo_);
elseif options_.pruning && options_.order < 4
    oo_ = pruned(M_, options_, oo_, listed);
end
end

function oo_ = pruned(M_, options_, oo_, listed)
try
    filtered = options_.hp_filter || options_.one_sided_hp_filter || options_.bandpass.indicator;
    if options_.ar || filtered || ~options_.nodecomposition
        oo_ = disp_th_moments_pruned_state_space(oo_.dr, M_, options_, listed(:), oo_);
    else
        [oo_.mean, oo_.var] = pdc_pruned_moments(M_, options_, oo_.dr, listed);
    end
catch problem
    % From Dynare 6 on, a unit root leaves no variable its pruned moments.
    [oo_.mean, oo_.var] = deal(NaN(numel(listed), 1), NaN(numel(listed)));
    if isempty(strfind(problem.message, 'unit root'))
        rethrow(problem);
    end
end
end
