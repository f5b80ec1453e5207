function found = pdc_part(part, request)
% A part of the current solution that a solve leaves for later.
global M_ options_ oo_
everything = 1:M_.orig_endo_nbr;
switch part
    case {'moments', 'autocorrelations', 'decompositions'}
        computed = pdc_moments(M_, options_, oo_, everything, part(1) == 'a', part(1) == 'd');
        found = pdc_record_moments(struct(), M_, options_, computed);
    case 'settled'
        found = pdc_stochastic_steady_state(M_, options_, oo_.dr);
    case 'responses'
        found = pdc_irfs(M_, options_, oo_, request.horizon, find(diag(M_.Sigma_e) > 0), 1, everything);
    case 'states'
        found = pdc_describe_states(M_, options_, oo_);
    case 'planner'
        found.planner = evaluate_planner_objective(M_, options_, oo_);
    case 'workspace'
        state = pdc_state({}, {});
        if ~options_.nomoments
            state.oo_ = pdc_moments(M_, options_, oo_, everything, true, true);
        end
        found = pdc_packed(state);
end
end
