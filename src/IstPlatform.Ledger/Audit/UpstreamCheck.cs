using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;

namespace IstPlatform.Ledger.Audit;

/// <summary>Sets every recomputed fit, projection and step against the one on record, bit for bit. Each is looked at once.</summary>
internal sealed class UpstreamCheck(AuditedReview audited, IOutputs recomputed)
{
    private readonly Dictionary<(Digest Key, int Replicate), string?> differences = [];

    /// <summary>The furthest upstream output of a step's graph, its own included, that is not as recorded; null if all are.</summary>
    public async Task<string?> FirstDifferenceAsync(Step step, CancellationToken cancellation)
    {
        if (!differences.TryGetValue((step.Key, 0), out var difference))
        {
            var hash = Digest.Of(Canonical.ToBytes(recomputed.FindOutput(step)!, step.OutputType));
            differences[(step.Key, 0)] = difference = await FirstDifferenceAsync(step.Needs(recomputed), cancellation)
                ?? (await audited.OutputAsync(step, cancellation) == hash ? null : $"the output of {step.Kind.Name}");
        }

        return difference;
    }

    public static bool HaveSameBits(Projected one, Projected other) =>
        ProjectionBatch.ToBytes([(1, one)]).AsSpan().SequenceEqual(ProjectionBatch.ToBytes([(1, other)]));

    private async Task<string?> FirstDifferenceAsync(IEnumerable<Need> needs, CancellationToken cancellation)
    {
        foreach (var need in needs)
        {
            var difference = need.Computation is Step step
                ? await FirstDifferenceAsync(step, cancellation)
                : await FirstDifferenceAsync((Replicated)need.Computation, need.Replicates, cancellation);
            if (difference is not null)
            {
                return difference;
            }
        }

        return null;
    }

    private async Task<string?> FirstDifferenceAsync(Replicated family, IReadOnlyList<int> replicates, CancellationToken cancellation)
    {
        // They are marked before their needs are followed, because a replicate may need earlier ones of its own family.
        List<int> unseen = [.. replicates.Where(replicate => differences.TryAdd((family.Key, replicate), null))];
        if (unseen.Count > 0)
        {
            var upstream = await FirstDifferenceAsync(family.Needs(unseen), cancellation);
            foreach (var (replicate, same) in unseen.Zip(await CompareAsync(family, unseen, cancellation)))
            {
                differences[(family.Key, replicate)] = upstream ?? (same ? null : $"replicate {replicate} of {family.Kind.Name}");
            }
        }

        return replicates.Select(replicate => differences[(family.Key, replicate)]).FirstOrDefault(difference => difference is not null);
    }

    private async Task<IEnumerable<bool>> CompareAsync(Replicated family, List<int> replicates, CancellationToken cancellation)
    {
        if (family is Conditioning conditioning)
        {
            var fits = await audited.FitsAsync(family.Key, replicates, cancellation);
            return replicates.Zip(fits, (replicate, stored) => stored == Canonical.Hash(recomputed.Get(conditioning, replicate)));
        }

        var projections = await audited.ProjectionsAsync(family.Key, replicates, cancellation);
        return replicates.Select(replicate =>
            projections.TryGetValue(replicate, out var stored) && HaveSameBits(stored, recomputed.Get((Projection)family, replicate)));
    }
}
