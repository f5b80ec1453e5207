function out = pdc_chains(sample, in)
% In place of Dynare's sampler: take the chains that were drawn elsewhere. Or draw the one that
% the plan names, or tell what is to be drawn, and stop the file.
global pdc_
given = in{1};
if given.options_.load_mh_file || given.options_.mh_recover
    % These go on from files of Dynare's own.
    pdc_.estimation_plan.in_hook = true;
    out = sample(in{:});
    pdc_.estimation_plan.in_hook = false;
    return
end
[plan, count, number] = deal(pdc_.estimation_plan, in{3}, ++pdc_.estimation_plan.sampler_count);
folder = [given.M_.dname '/metropolis/'];
stored = @(chain) sprintf('%s%d-%d', plan.folder, number, chain);
if number == plan.sampler
    [pdc_.estimation_plan.in_hook, pdc_.estimation_plan.draws_per_tick] = deal(true, ceil(given.nruns(1)/100));
    if plan.seed >= 0
        % As Dynare 5 and 7 seed a chain. Dynare 6 takes no notice of the seed.
        set_dynare_seed(plan.seed + plan.chain);
        [given.record.InitialSeeds(plan.chain).Unifor, given.record.InitialSeeds(plan.chain).Normal] = get_dynare_random_generator_state();
    end
    chain = struct('out', sample(given, plan.chain, plan.chain, 0), 'rand', rand('state'), 'randn', randn('state'));
    chain.names = glob(sprintf('%s*_mh[0-9]*_blck%d.mat', folder, plan.chain));
    chain.files = cellfun(@bytes_of, chain.names, 'UniformOutput', false);
    save('-binary', stored(plan.chain), 'chain');
    pdc_take_over(struct('drawn', true));
elseif ~exist(stored(1), 'file')
    memory = plan.memory;
    save('-binary', [plan.folder 'memory'], 'memory');
    pdc_take_over(struct('sampler', number, 'chains', count, 'draws', given.nruns(1)));
end
for k = 1:count
    chain = load('-binary', stored(k)).chain;
    for n = 1:numel(chain.names)
        file = fopen(chain.names{n}, 'w');
        fwrite(file, chain.files{n});
        fclose(file);
    end
    if k == 1
        out = chain.out;
    end
    own = chain.out.record;
    out.record.LastParameters(k, :) = own.LastParameters(k, :);
    for name = {'LastLogPost', 'AcceptanceRatio', 'FunctionEvalPerIteration', 'LastSeeds'}
        out.record.(name{1})(k) = own.(name{1})(k);
    end
end
% What follows draws the same random numbers as it would after the last chain.
rand('state', chain.rand);
randn('state', chain.randn);
end

function bytes = bytes_of(name)
file = fopen(name);
bytes = fread(file, Inf, '*uint8');
fclose(file);
end
