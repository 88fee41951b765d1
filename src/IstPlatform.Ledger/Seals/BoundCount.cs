using IstPlatform.Modelling;
using IstPlatform.Modelling.Computations;

namespace IstPlatform.Ledger.Seals;

/// <summary>In how many fits a parameter ended on the bound at a value.</summary>
public sealed record BoundHit(string Parameter, double Value, int Fits)
{
    /// <summary>Optimisers work on other scales, and may stop just short of a bound, so its value does not come back exactly.</summary>
    private const double Tolerance = 1e-3;

    public bool IsOn(DefaultBound bound) => bound.Parameter == Parameter && (IsAt(bound.Min) || IsAt(bound.Max));

    public bool IsAt(double? limit) => limit is { } at && Math.Abs(Value - at) <= Tolerance * (at == 0 ? 1 : Math.Abs(at));
}

/// <summary>The parameters that ended on a bound in the fits that one trial keeps.</summary>
/// <param name="Selection">The key of the trial's selection. Any trial of any revision with that key has the same hits.</param>
/// <param name="Fits">How many fits were looked at.</param>
/// <param name="Hits">On any bound, whoever set it.</param>
/// <param name="Defaults">Those of the trial's default bounds that were hit.</param>
public sealed record BoundCount(string Trial, Digest Selection, int Fits, BoundHit[] Hits, DefaultBound[] Defaults)
{
    /// <summary>Null unless the fits are draws of a poor posterior sample. Then it is that sample's effective size.</summary>
    public double? PoorSample { get; init; }

    /// <summary>Those of the bounds that the study sets that were hit; null where none was.</summary>
    public StatedBound[]? Stated { get; init; }

    public int FitsOn(StatedBound bound) =>
        Hits.Where(hit => hit.Parameter == bound.Parameter && hit.IsAt(bound.Limit)).Sum(hit => hit.Fits);

    /// <summary>The warnings that only fits can raise.</summary>
    public static IEnumerable<Warning> Warnings(IReadOnlyCollection<BoundCount> counts) =>
        [.. OfSamples(counts), .. OfBounds(counts), .. OfStatedBounds(counts)];

    private static IEnumerable<Warning> OfSamples(IEnumerable<BoundCount> counts) =>
        from count in counts
        where count.PoorSample is not null
        group count.Trial by Math.Floor(count.PoorSample!.Value) into same
        select new Warning(WarningKinds.PoorSample, StudyFiles.Manifest, 0, FormattableString.Invariant(
            $"the posterior sample is poor: its effective size is only {same.Key}; raise max_draws, or narrow the priors"))
        {
            Trials = [.. same.Order(StringComparer.Ordinal)],
        };

    /// <summary>
    /// One warning for them all, because a study may mean many such bounds. It is of the bound that decided the greatest share of its fits.
    /// </summary>
    private static IEnumerable<Warning> OfStatedBounds(IReadOnlyCollection<BoundCount> counts)
    {
        var hit = (from count in counts
                   from bound in count.Stated ?? []
                   group count by bound into same
                   let distinct = same.DistinctBy(count => count.Selection).ToList()
                   let share = (Bound: same.Key, Hits: distinct.Sum(count => count.FitsOn(same.Key)), Fits: distinct.Sum(each => each.Fits))
                   orderby (double)share.Hits / share.Fits descending
                   select share).ToList();
        if (hit is not [var (worst, hits, fits), ..])
        {
            return [];
        }

        var others = hit.Skip(1).Select(each => each.Bound.Parameter).Distinct().ToList();
        var cause = FormattableString.Invariant($"{worst.Parameter} ended on its bound, {worst.Limit:G6}, in {hits} of {fits} fits; ")
            + $"there {worst.Setting} decided its value, and the data did not"
            + (others.Count > 0 ? $". Fits also ended on bounds of {string.Join(", ", others)}" : "");
        var trials = counts.Where(count => count.Stated is not null).Select(count => count.Trial).Distinct().Order(StringComparer.Ordinal);
        return [new Warning(WarningKinds.OnStatedBound, StudyFiles.Manifest, worst.Line, cause) { Trials = [.. trials] }];
    }

    /// <summary>A warning for each default bound that was hit, with all the trials that hit it.</summary>
    private static IEnumerable<Warning> OfBounds(IEnumerable<BoundCount> counts) =>
        from count in counts
        from bound in count.Defaults
        from end in new[] { (Side: "lower", Limit: bound.Min), (Side: "upper", Limit: bound.Max) }
        let hits = count.Hits.Where(hit => hit.Parameter == bound.Parameter && hit.IsAt(end.Limit)).Sum(hit => hit.Fits)
        where hits > 0
        group (count.Trial, count.Selection, count.Fits, Hits: hits)
            by (bound.Line, bound.Parameter, bound.Setting, end.Side, end.Limit) into same
        let distinct = same.DistinctBy(each => each.Selection).ToList()
        let share = $"{distinct.Sum(each => each.Hits)} of {distinct.Sum(each => each.Fits)} fits"
        let limit = FormattableString.Invariant($"{same.Key.Limit:G6}")
        select new Warning(WarningKinds.OnDefaultBound, StudyFiles.Manifest, same.Key.Line,
            $"{same.Key.Parameter} ended on its default {same.Key.Side} bound, {limit}, in {share}; "
            + $"check the data, or set its bounds with {same.Key.Setting}")
        {
            Trials = [.. same.Select(each => each.Trial).Distinct().Order(StringComparer.Ordinal)],
        };
}
