function out = pdc_once(original, wanted, in)
% A search or a Hessian: computed in the file's first run, and remembered in those after it, with
% the random numbers as it left them.
global pdc_
if pdc_.estimation_plan.checking
    pdc_take_over(struct('notes', {{}}));
end
number = ++pdc_.estimation_plan.search_count;
is_options = @(values) cellfun(@(value) strcmp(pdc_role(value), 'options_'), values);
if number > numel(pdc_.estimation_plan.memory)
    pdc_.estimation_plan.in_hook = true;
    out = pdc_call(original, wanted, in);
    pdc_.estimation_plan.in_hook = false;
    % The options come back as they went in, and hold objects that cannot be saved.
    kept = struct('out', {out}, 'options', is_options(out), 'rand', rand('state'), 'randn', randn('state'));
    kept.out(kept.options) = {[]};
    pdc_.estimation_plan.memory{number} = kept;
    return
end
kept = pdc_.estimation_plan.memory{number};
out = kept.out;
if any(kept.options)
    out(kept.options) = in(find(is_options(in), 1));
end
rand('state', kept.rand);
randn('state', kept.randn);
end
