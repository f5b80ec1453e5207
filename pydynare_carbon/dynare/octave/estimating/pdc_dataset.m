function [out, sample] = pdc_dataset(original, wanted, in, plan)
% Dynare's data set, from the plan's data if it has any. `sample` tells its dates; [] without data.
global M_
[options, sample] = deal(in{1}, []);
given = plan.active && ~isempty(plan.observed);
% The `data` command chooses its sample by dates, and `datafile` by counting rows.
dated = isempty(options.datafile) && isfield(options, 'dataset') && ~(isempty(options.dataset.file) && isempty(options.dataset.series));
if given
    names = M_.endo_names(plan.observed);
    if dated
        start = dates(sprintf(merge(plan.first_date(1) == 1, '%dY%.0s', merge(plan.first_date(1) == 4, '%dQ%d', '%dM%d')), plan.first_date(2:2 + (plan.first_date(1) > 1))));
        assignin('base', 'pdc_series', dseries(plan.data, start, names));
        [options.dataset.file, options.dataset.series] = deal([], 'pdc_series');
    else
        require_rows(options, rows(plan.data));
        columns = cell2struct(num2cell(plan.data, 1), names, 2);
        options.datafile = [getenv('PDC_SCRATCH') '/observed.mat'];
        save('-v6', options.datafile, '-struct', 'columns');
    end
end
out = pdc_call(original, max(wanted, 1), [{options}, in(2:end)]);
set = out{1};
if isempty(set)
    return
end
sample = struct('date', strings(set.dates(1)){1}, 'count', set.nobs, 'row', 0);
if given && dated
    sample.row = set.dates(1) - start + 1;
elseif given
    sample.row = max(options.first_obs, 1) - [in(2:min(end, 2)){:}, 0](1);
end
end

function require_rows(options, count)
last = max(options.first_obs, 1) + max(options.nobs, 1) - 1;
if last > count
    error('pdc:input', 'The file''s first_obs and nobs reach to row %d, and the data have %d. Change or remove those options.', last, count);
end
end
