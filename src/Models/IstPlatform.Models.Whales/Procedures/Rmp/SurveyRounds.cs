using IstPlatform.Models.Whales.Procedures.Cla;
using IstPlatform.Numerics;

namespace IstPlatform.Models.Whales.Procedures.Rmp;

/// <summary>
/// Combines the surveys of some areas into estimates of them all. There is one for each window that the procedure lists for these
/// areas, and after the last of those, one each time that all the areas have been surveyed again.
/// </summary>
internal sealed class SurveyRounds(RevisedManagementProcedure rmp, Records records, string[] names)
{
    private readonly List<SurveyEstimate>[] surveys = [.. names.Select(name => records.Estimates[records.IndexOf(name)])];
    private readonly int[] used = new int[names.Length];
    private readonly Queue<SurveyWindow> windows = new(rmp.Windows?.Where(window => window.Areas.SequenceEqual(names)) ?? []);
    private readonly JointEstimate[] joint = [.. rmp.JointEstimates?.Where(each => each.Areas.All(names.Contains)) ?? []];
    private readonly double cvFactor = rmp.CvFactors?.FirstOrDefault(each => each.Areas.SequenceEqual(names))?.Factor ?? 1;
    private readonly bool isGeometric = rmp.Pooling == SurveyPooling.Geometric;
    private int lastEnd = int.MinValue;

    /// <summary>If given, it receives the area and year of each survey that goes into an estimate.</summary>
    public ISet<(string Area, int Year)>? Read { get; init; }

    /// <summary>Adds the estimate of each round that has ended by a year.</summary>
    public void AddUpTo(int year, List<SurveyEstimate> estimates)
    {
        while ((windows.TryPeek(out var window) ? window.LastYear : RoundEnd()) is { } end && end <= year)
        {
            windows.TryDequeue(out _);
            var estimate = names.Length == 1 && window is null ? NextAlone() : Combine(window, end);
            lastEnd = end;
            if (estimate is { } found)
            {
                estimates.Add(found with { Cv = cvFactor * found.Cv });
            }
        }
    }

    private SurveyEstimate NextAlone()
    {
        var survey = surveys[0][used[0]++];
        Read?.Add((names[0], survey.Year));
        return survey;
    }

    /// <summary>The year by which every area has an unused survey, or null if one has none.</summary>
    private int? RoundEnd()
    {
        var end = int.MinValue;
        for (var i = 0; i < surveys.Length; i++)
        {
            if (used[i] == surveys[i].Count)
            {
                return null;
            }

            end = Math.Max(end, surveys[i][used[i]].Year);
        }

        return end;
    }

    /// <summary>
    /// Sums the areas' estimates and their variances. Repeats within an area are first pooled with the weights 1/CV², and there a zero
    /// counts only where there is nothing else. If all are zero, so is the sum, with their mean multiplier. Null with no survey at all.
    /// </summary>
    private SurveyEstimate? Combine(SurveyWindow? window, int end)
    {
        var from = window?.FirstYear ?? lastEnd + 1;
        var (multipliers, zeros, first, last) = (0.0, 0, int.MaxValue, int.MinValue);
        var pools = new InverseVarianceMean[names.Length];
        var read = Read is null ? null : new List<(string Area, int Year)>();
        for (var i = 0; i < pools.Length; i++)
        {
            for (; used[i] < surveys[i].Count && surveys[i][used[i]].Year <= end; used[i]++)
            {
                var (year, estimate, cv, multiplier) = surveys[i][used[i]];
                if (year >= from)
                {
                    (first, last) = (Math.Min(first, year), Math.Max(last, year));
                    pools[i] = pools[i].With(estimate, cv, isGeometric);
                    read?.Add((names[i], year));
                    (multipliers, zeros) = estimate > 0 ? (multipliers, zeros) : (multipliers + multiplier, zeros + 1);
                }
            }
        }

        foreach (var each in joint.Where(each => each.Year >= from && each.Year <= end))
        {
            (first, last) = (Math.Min(first, each.Year), Math.Max(last, each.Year));
            if (!PoolWith(each, pools))
            {
                read?.RemoveAll(survey => each.Areas.Contains(survey.Area));
            }

            read?.Add((string.Join('+', each.Areas), each.Year));
        }

        Read?.UnionWith(read!);
        if (first > last)
        {
            return null;
        }

        var (total, variance) = Sum(pools);
        var date = rmp.CombinedSurveyDate switch
        {
            CombinedSurveyDate.Latest => last,
            CombinedSurveyDate.Middle => last - ((last - first) / 2),

            // Division rounds towards zero, which is here the start of management.
            _ => records.Start + (((window?.FirstYear ?? first) + (window?.LastYear ?? last) - (2 * records.Start)) / 2),
        };
        return total > 0
            ? new SurveyEstimate(date, total, Math.Sqrt(variance) / total)
            : new SurveyEstimate(date, 0, 0, multipliers / zeros);
    }

    /// <summary>A joint estimate is a repeat of the sum of its areas; it replaces that sum unless all of them were surveyed.</summary>
    /// <returns>Whether the areas' own estimates still count.</returns>
    private bool PoolWith(JointEstimate estimate, InverseVarianceMean[] pools)
    {
        var places = Array.ConvertAll(estimate.Areas, name => Array.IndexOf(names, name));
        var parts = Array.ConvertAll(places, i => pools[i]);
        var (total, variance) = Sum(parts);
        var areAllSurveyed = Array.TrueForAll(parts, part => part.Information > 0);
        var apart = areAllSurveyed ? default(InverseVarianceMean).With(total, Math.Sqrt(variance) / total, isGeometric) : default;
        Array.ForEach(places, i => pools[i] = default);
        pools[places[0]] = apart.With(estimate.Estimate, estimate.Cv, isGeometric);
        return areAllSurveyed;
    }

    private (double Total, double Variance) Sum(InverseVarianceMean[] pools)
    {
        var (total, variance) = (0.0, 0.0);
        foreach (var (sum, information) in pools)
        {
            if (information > 0)
            {
                var pooled = isGeometric ? PortableMath.Exp(sum / information) : sum / information;
                total += pooled;
                variance += pooled * pooled / information;
            }
        }

        return (total, variance);
    }

    /// <summary>Σ N/CV², or Σ ln N/CV² for a geometric mean, and Σ 1/CV² over the positive estimates of one area.</summary>
    private readonly record struct InverseVarianceMean(double Sum, double Information)
    {
        public InverseVarianceMean With(double estimate, double cv, bool isGeometric) => estimate > 0
            ? new(Sum + ((isGeometric ? PortableMath.Log(estimate) : estimate) / (cv * cv)), Information + (1 / (cv * cv)))
            : this;
    }
}
