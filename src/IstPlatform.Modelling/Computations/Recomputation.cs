namespace IstPlatform.Modelling.Computations;

/// <summary>Computes outputs from nothing, in memory, with no ledger: for replays, explanations, tests and benchmarks.</summary>
/// <remarks>
/// One call at a time. Whatever it has computed stays in <see cref="Outputs"/>, and is not computed again.
/// A cancelled call ends at the next of its computations' <see cref="Checkpoints"/>.
/// </remarks>
public sealed class Recomputation(int workers = 1)
{
    public OutputSet Outputs { get; } = new();

    /// <summary>Is called, on any thread, after each fit and each projection.</summary>
    public Action? OnReplicate { get; init; }

    public async Task<T> ComputeAsync<T>(Step<T> step, CancellationToken cancellation = default)
        where T : class
    {
        await ComputeAsync(new Dependency(step), cancellation);
        return Outputs.Get(step);
    }

    public async Task ComputeAsync(Dependency need, CancellationToken cancellation = default)
    {
        if (Outputs.Has(need))
        {
            return;
        }

        Checkpoints.Install(cancellation.ThrowIfCancellationRequested);
        if (need.Computation is Step step)
        {
            while (step.Needs(Outputs).FirstOrDefault(upstream => !Outputs.Has(upstream)) is { } next)
            {
                await ComputeAsync(next, cancellation);
            }

            Outputs.Add(step, step.ComputeOutput(Outputs));
            return;
        }

        var family = (Replicated)need.Computation;
        var missing = need.Replicates.Where(replicate => !Outputs.Has(new Dependency(family, [replicate]))).ToList();
        foreach (var upstream in family.Needs(missing))
        {
            await ComputeAsync(upstream, cancellation);
        }

        var options = new ParallelOptions { MaxDegreeOfParallelism = workers, CancellationToken = cancellation };
        var groups = (family as Projection)?.InGroups(missing) ?? missing.Chunk(1);
        await Parallel.ForEachAsync(groups, options, async (group, _) =>
        {
            var projected = family is Projection run ? await run.OutputsAsync(group, Outputs) : [];
            foreach (var (i, replicate) in group.Index())
            {
                if (family is Conditioning conditioning)
                {
                    Outputs.Add(conditioning, replicate, conditioning.Condition(replicate, Outputs));
                }
                else
                {
                    Outputs.Add((Projection)family, replicate, projected[i]);
                }

                OnReplicate?.Invoke();
            }
        });
    }
}
