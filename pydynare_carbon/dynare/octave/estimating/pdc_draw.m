function count = pdc_draw(sample, given, plan, stem, file)
% Lengthen the chain in `file` with Dynare's sampler, until it is whole or the plan's time is up.
% It goes on from its last draw and its last random numbers, and so is as if drawn in one go.
k = plan.chain;
if exist(file, 'file')
    chain = load('-binary', file).chain;
else
    if plan.seed >= 0
        % As Dynare 5 and 7 seed a chain. Dynare 6 takes no notice of the seed.
        set_dynare_seed(plan.seed + k);
        [given.record.InitialSeeds(k).Unifor, given.record.InitialSeeds(k).Normal] = get_dynare_random_generator_state();
    end
    chain = struct('x2', [], 'logpo2', [], 'accepted', 0, 'evaluations', 0, 'first_seeds', given.record.InitialSeeds(k));
end
% A file that is slow to reach its sampler gets longer legs, so that it spends a tenth on that.
seconds = plan.leg_seconds*max(1, toc(plan.started)/12);
[total, before, started, step] = deal(given.nruns(k), rows(chain.x2), tic(), 10);
while rows(chain.x2) < total && step > 0
    if ~isempty(chain.x2)
        [given.ix2(k, :), given.ilogpo2(k)] = deal(chain.x2(end, :), chain.logpo2(end));
        [given.record.InitialSeeds(k).Unifor, given.record.InitialSeeds(k).Normal] = deal(chain.rand, chain.randn);
    end
    [given.nruns(k), given.InitSizeArray(k)] = deal(min([step, total - rows(chain.x2), given.MAX_nruns]));
    chain.out = sample(given, k, k, 0);
    [chain.rand, chain.randn] = deal(rand('state'), randn('state'));
    part = load(sprintf('%s_mh1_blck%d.mat', stem, k));
    [chain.x2, chain.logpo2] = deal([chain.x2; part.x2], [chain.logpo2; part.logpo2]);
    chain.accepted += part.accepted_draws_this_chain;
    chain.evaluations += part.feval_this_chain;
    made = rows(chain.x2) - before;
    step = min(floor(made*(seconds/toc(started) - 1)), 30*made);
end
save('-binary', file, 'chain');
count = rows(chain.x2);
end
