using IstPlatform.Modelling.Computations;

namespace IstPlatform.Modelling.Results;

/// <summary>A replicate for which the inputs allow no numbers.</summary>
public sealed record FailedReplicate(int Replicate, string Cause);

/// <summary>The output of a <see cref="Selection"/>.</summary>
/// <param name="Kept">The replicates to project, in order. Each keeps its own number.</param>
/// <param name="Failed">Every failed fit, kept or not.</param>
public sealed record Selected(int Fits, int[] Kept, FailedReplicate[] Failed);

/// <summary>
/// Chooses the replicates of a trial: the <paramref name="Keep"/> of the first <paramref name="Fits"/> with the lowest objective.
/// Failed fits come last, so one is kept, and then counted as a failure of each run, only when too few others succeeded.
/// Where more are to be kept than there are fits, they share the fits: a projection's needs say which fit each takes.
/// </summary>
[ComputationKind("selection", 1)]
public sealed record Selection(Conditioning Conditioning, int Fits, int Keep) : Step<Selected>
{
    public IReadOnlyList<int> Candidates => [.. Enumerable.Range(1, Fits)];

    /// <summary>Every replicate that may be projected.</summary>
    internal IReadOnlyList<int> Projectable => [.. Enumerable.Range(1, Math.Max(Fits, Keep))];

    /// <summary>The replicates kept, or null while that depends on fits not yet known.</summary>
    public IReadOnlyList<int>? Kept(IOutputs known) => Keep >= Fits ? Projectable : known.Find(this)?.Kept;

    public override IEnumerable<Dependency> Needs(IOutputs known) => [new Dependency(Conditioning, Candidates)];

    public override Selected Compute(IOutputs upstream)
    {
        var fits = Candidates.Select(replicate => (Replicate: replicate, Fit: upstream.Get(Conditioning, replicate))).ToList();
        var best = fits.OrderBy(each => each.Fit.Failure is not null).ThenBy(each => each.Fit.Objective).Take(Keep);
        return new Selected(Fits, Keep >= Fits ? [.. Projectable] : [.. best.Select(each => each.Replicate).Order()],
            [.. fits.Where(each => each.Fit.Failure is not null).Select(each => new FailedReplicate(each.Replicate, each.Fit.Failure!))]);
    }
}
