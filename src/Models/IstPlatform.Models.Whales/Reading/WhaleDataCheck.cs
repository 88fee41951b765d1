using IstPlatform.Modelling;
using IstPlatform.Modelling.Settings;
using IstPlatform.Modelling.Tables;
using IstPlatform.Models.Whales.Fitting;
using static System.FormattableString;

namespace IstPlatform.Models.Whales.Reading;

/// <summary>Warns of the data that a trial's stock structure could not have produced, whatever the values of its free parameters.</summary>
internal sealed class WhaleDataCheck(Population population, Frame frame, StudyContext context)
{
    private readonly List<Action<StockRanges>> checks = [];

    /// <summary>Makes the checks that have been added. The trial must have no fault.</summary>
    public void Warn(Parameter[] parameters)
    {
        var ranges = new StockRanges(population, parameters);
        checks.ForEach(check => check(ranges));
    }

    /// <summary>Adds the checks of the past catches and of the real estimates, which count whether or not they are fitted.</summary>
    /// <param name="otherwise">Where a warning goes whose data have no table.</param>
    public void Add(RealEstimates estimates, Setting otherwise)
    {
        var (catches, abundance) = (FileOf("past catches"), FileOf("abundance estimates"));
        checks.Add(ranges =>
        {
            var lost = population.Hunts.Where(hunt => ranges.StocksIn(hunt.SubArea, hunt.Month is { } month ? [month] : null).Length == 0)
                .GroupBy(hunt => hunt.SubArea, hunt => hunt.PastCatch);
            foreach (var place in lost.Where(place => place.Sum() > 0))
            {
                Warn(catches, otherwise, Invariant($"{place.Sum():0.##} animals were caught in sub-area {frame.SubAreas[place.Key]}")
                    + $"{(ranges.StocksIn(place.Key).Length > 0 ? " in months in which no stock is there" : ", which no stock visits")}"
                    + ", so the model takes none of them");
            }

            var seen = estimates.Full.Concat(estimates.Minima).Select(each => each.Area).ToHashSet();
            foreach (var area in population.Areas.Where(area => seen.Contains(area.Name)
                && ranges.StocksIn(area.Shares, population.Mixing.SurveyMonths).Length == 0))
            {
                Warn(abundance, otherwise, $"surveys saw animals in {area.Name}, where no stock can be when it is surveyed");
            }
        });
    }

    /// <summary>Adds the checks of one part of the likelihood.</summary>
    public void Add(Setting setting, LikelihoodPart? part) => checks.Add(ranges =>
    {
        foreach (var cause in Impossibilities(part, ranges))
        {
            setting.Warn(WarningKinds.ImpossibleData, cause, frame.Trial);
        }
    });

    /// <summary>Adds a check of where tags were recovered. The warning is given at the first row that it concerns.</summary>
    public void AddCrossings(IReadOnlyList<Parsed<TagRecovery>> recoveries) => checks.Add(ranges =>
    {
        var crossing = recoveries.Where(each =>
            !population.ReachedFrom(ranges.StocksIn(each.Value.ReleasedIn)).Intersect(ranges.StocksIn(each.Value.RecoveredIn)).Any())
                .ToList();
        if (crossing.Count > 0)
        {
            var routes = crossing.Select(each => $"{frame.SubAreas[each.Value.ReleasedIn]} to {frame.SubAreas[each.Value.RecoveredIn]}");
            crossing[0].Row.Warn(WarningKinds.ImpossibleData,
                $"{crossing.Count} of the {recoveries.Count} recoveries cross between stocks that never mix "
                + $"({string.Join(", ", routes.Distinct().Order(StringComparer.Ordinal))}), so the fit cannot explain them", frame.Trial);
        }
    });

    /// <summary>Adds the checks of how many tags were recovered.</summary>
    public void AddCounts(IReadOnlyList<Parsed<TagRecovery>> recoveries, double[][] releases) => checks.Add(ranges =>
    {
        foreach (var from in recoveries.GroupBy(each => each.Value.ReleasedIn))
        {
            double ReleasedBy(int year) => releases[from.Key].Take(year - frame.FirstYear + 1).Sum();
            int RecoveredBy(int year) => from.Count(each => each.Value.Year <= year);
            if (from.OrderBy(each => each.Value.Year).FirstOrDefault(each => RecoveredBy(each.Value.Year) > ReleasedBy(each.Value.Year))
                is { Value.Year: var year } first)
            {
                first.Row.Warn(WarningKinds.ImpossibleData, Invariant($"by {year}, {RecoveredBy(year)} tags from sub-area ")
                    + Invariant($"{frame.SubAreas[from.Key]} had been recovered, but only {ReleasedBy(year)} released"), frame.Trial);
            }
        }

        WarnOfHauls(recoveries);
    });

    /// <summary>Adds the check that no more tags came back than whales were caught.</summary>
    public void AddHauls(IReadOnlyList<Parsed<TagRecovery>> recoveries) => checks.Add(_ => WarnOfHauls(recoveries));

    private void WarnOfHauls(IReadOnlyList<Parsed<TagRecovery>> recoveries)
    {
        foreach (var haul in recoveries.GroupBy(each => (each.Value.RecoveredIn, each.Value.Year)))
        {
            var caught = population.TotalCaught(haul.Key.RecoveredIn, haul.Key.Year - frame.FirstYear);
            if (haul.Count() > Math.Ceiling(caught))
            {
                haul.First().Row.Warn(WarningKinds.ImpossibleData,
                    Invariant($"{haul.Count()} tags were recovered in sub-area {frame.SubAreas[haul.Key.RecoveredIn]} in {haul.Key.Year}, ")
                    + Invariant($"but only {caught:0.##} animals were caught there"), frame.Trial);
            }
        }
    }

    private IEnumerable<string> Impossibilities(LikelihoodPart? part, StockRanges ranges) => part switch
    {
        StockSharePart share => Impossibilities($"{share.Stock} in {share.SubArea}", share.Target, share.Sd,
            [Array.IndexOf(population.Stocks, share.Stock)], ranges.StocksIn(Array.IndexOf(frame.SubAreas, share.SubArea))),
        SharePart shares => shares.Targets.Where(each => each.SameAs is null).SelectMany(each => Impossibilities(each, ranges)),
        TagPart tags => Unvisited("tags were released", k => tags.Releases[k].Sum() > 0, ranges),
        ReleaseTagPart tags => Unvisited("tags were released", k => tags.Releases.Any(each => each.SubArea == k), ranges),
        IndexPart index => Unvisited("there is an index", k => index.Series.Any(each => each.Counted.Place[k] > 0), ranges),
        DepletionPart depletion when !IsHunted(Array.IndexOf(population.Stocks, depletion.Stock), ranges) =>
            [Invariant($"no past catch can have come from stock {depletion.Stock}, so nothing depletes it to {depletion.Target}")],
        _ => [],
    };

    private IEnumerable<string> Unvisited(string what, Func<int, bool> isIn, StockRanges ranges) => frame.SubAreas
        .Where((_, k) => isIn(k) && ranges.StocksIn(k).Length == 0).Select(name => $"{what} in sub-area {name}, which no stock visits");

    private static IEnumerable<string> Impossibilities(ShareTarget target, StockRanges ranges)
    {
        int[] Counted(Tally tally) => [.. ranges.StocksIn(tally.Place, tally.Months).Where(j => tally.Stocks?.Contains(j) != false)];
        var (of, among) = (target.Share.Of, target.Share.Among);
        var differsOnlyByStock = of.Selectivity.IsSameAs(among.Selectivity)
            && of with { Stocks = null } == among with { Stocks = null, Selectivity = of.Selectivity };
        return Impossibilities(target.Scope, target.Target, target.Sd, Counted(of), Counted(among), differsOnlyByStock,
            target.IsMinimum is true);
    }

    /// <summary>A share that the structure fixes at 0 or 1 cannot meet a target over two standard errors from that.</summary>
    private static IEnumerable<string> Impossibilities(
        string scope, double target, double sd, int[] counted, int[] among, bool differsOnlyByStock = true, bool isMinimum = false)
    {
        if (among.Length == 0)
        {
            yield return $"the share of {scope} has a target, but no stock can be there";
        }
        else if (target > 2 * sd && (counted.Length == 0 || (differsOnlyByStock && !counted.Intersect(among).Any())))
        {
            yield return Invariant($"the share of {scope} has the target {target}, but that stock cannot be there");
        }
        else if (!isMinimum && 1 - target > 2 * sd && differsOnlyByStock && !among.Except(counted).Any())
        {
            yield return Invariant($"the share of {scope} has the target {target}, but no other stock can be there");
        }
    }

    private bool IsHunted(int stock, StockRanges ranges) => population.Hunts.Any(hunt =>
        hunt.PastCatch > 0 && population.ReachedFrom(ranges.StocksIn(hunt.SubArea)).Contains(stock));

    private string? FileOf(string use) => context.Sources.FindLast(source => source.Use == use)?.File;

    private void Warn(string? file, Setting otherwise, string cause) => context.Faults.Warn(
        WarningKinds.ImpossibleData, file ?? StudyFiles.Manifest, file is null ? otherwise.Line : 0, cause, frame.Trial);
}
