function out = pdc_chains(sample, in)
% In place of Dynare's sampler: take the chains that were drawn elsewhere. Or go on with the one
% that the plan names, or tell what is to be drawn, and stop the file.
global pdc_
given = in{1};
if pdc_.estimation_plan.start
    pdc_take_over(struct('searched', false));
elseif given.options_.load_mh_file || given.options_.mh_recover
    % These go on from files of Dynare's own.
    pdc_.estimation_plan.in_hook = true;
    out = sample(in{:});
    pdc_.estimation_plan.in_hook = false;
    return
end
[plan, count, number] = deal(pdc_.estimation_plan, in{3}, ++pdc_.estimation_plan.sampler_count);
stem = [given.M_.dname '/metropolis/' given.M_.fname];
stored = @(chain) sprintf('%s%d-%d', plan.folder, number, chain);
if number == plan.sampler
    [pdc_.estimation_plan.in_hook, pdc_.estimation_plan.draws_per_tick] = deal(true, ceil(given.nruns(1)/100));
    pdc_take_over(struct('drawn', pdc_draw(sample, given, plan, stem, stored(plan.chain))));
elseif ~exist(stored(1), 'file')
    pdc_take_over(struct('sampler', number, 'chains', count, 'draws', given.nruns(1), 'origin', origin(given)));
end
for k = 1:count
    chain = load('-binary', stored(k)).chain;
    if k == 1
        out = chain.out;
        out.record = given.record;
        for name = {'ProposalCovariance', 'ProposalScaleVec'}(isfield(chain.out.record, {'ProposalCovariance', 'ProposalScaleVec'}))
            out.record.(name{1}) = chain.out.record.(name{1});
        end
    end
    total = rows(chain.x2);
    [out.NewFile(k), out.irun] = write_files(chain, stem, k, given.MAX_nruns);
    out.record.LastParameters(k, :) = chain.x2(end, :);
    out.record.LastLogPost(k) = chain.logpo2(end);
    out.record.AcceptanceRatio(k) = chain.accepted/total;
    out.record.FunctionEvalPerIteration(k) = chain.evaluations/total;
    out.record.InitialSeeds(k) = chain.first_seeds;
    out.record.LastSeeds(k) = chain.out.record.LastSeeds(k);
end
% What follows draws the same random numbers as it would after the last chain.
rand('state', chain.rand);
randn('state', chain.randn);
end

function text = origin(given)
% A hash of what a sampler starts from, by which a stored chain is known to be its own.
priors = given.bayestopt_;
parts = {given.xparam1, given.d, priors.jscale, priors.pshape, priors.p1, priors.p2, given.M_.params, given.M_.Sigma_e};
if isobject(given.dataset_)
    parts{end+1} = given.dataset_.data;
end
text = hash('sha256', [given.sampler_options.posterior_sampling_method, cellfun(@(x) sprintf('%.17g,', x), parts, 'UniformOutput', false){:}]);
end

function [file, next_line] = write_files(chain, stem, number, most)
% A chain in the files that Dynare reads it from, with so many draws in each at most.
for file = 1:ceil(rows(chain.x2)/most)
    lines = (file - 1)*most + 1:min(file*most, rows(chain.x2));
    part = struct('x2', chain.x2(lines, :), 'logpo2', chain.logpo2(lines));
    part.LastSeeds.(sprintf('file%d', file)) = chain.out.record.LastSeeds(number);
    [part.accepted_draws_this_chain, part.feval_this_chain] = deal(chain.accepted, chain.evaluations);
    save('-v6', sprintf('%s_mh%d_blck%d.mat', stem, file, number), '-struct', 'part');
end
next_line = numel(lines) + 1;
end
