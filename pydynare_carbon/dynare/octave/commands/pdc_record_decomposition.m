function record = pdc_record_decomposition(record, state, given, varargin)
% What shock_decomposition found, for the variables and the groups of shocks that it names.
options_ = given.options_;
basis = strrep(char(options_.parameter_set), '_', ' ');
if isempty(basis)
    basis = pdc_point_estimate(given.oo_);
end
record.decomposition = pdc_decomposition(state, basis, given.inputs{4}, options_.plot_shock_decomp.use_shock_groups);
end
