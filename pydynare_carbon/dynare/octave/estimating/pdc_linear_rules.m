function found = pdc_linear_rules(M_, options_, dr)
% The first-order rules with their rows in the order of declaration, and the variables that are states.
[order, found.states] = pdc_layout(M_, options_, dr);
[found.transition, found.impact] = deal(zeros(M_.endo_nbr, numel(found.states)), zeros(M_.endo_nbr, M_.exo_nbr));
found.transition(order, :) = reshape(dr.ghx, M_.endo_nbr, []);
found.impact(order, :) = dr.ghu;
end
