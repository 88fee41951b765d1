using System.Runtime.InteropServices;
using IstPlatform.Models.Whales.Procedures.Cla;

namespace IstPlatform.Models.Whales.Procedures.Rmp;

/// <summary>A Small, Combination, Medium or Large Area: the catches and estimates of some areas, taken together.</summary>
internal sealed class Region(RevisedManagementProcedure rmp, Records records, string[] names) : IDisposable
{
    private readonly double[] catches = new double[records.Females[0].Length];
    private readonly SurveyRounds rounds = new(rmp, records, names);
    private int yearsSummed;
    private ClaAssessor? assessor;

    public string Name { get; } = string.Join('+', names);

    public int[] Areas { get; } = [.. names.Select(records.IndexOf)];

    /// <summary>The estimates of the whole region that are usable so far.</summary>
    public List<SurveyEstimate> Estimates { get; } = [];

    public bool Contains(Region other) => other.Areas.All(Areas.Contains);

    /// <summary>Takes in the surveys usable for this year's limit, and says whether that gave a new estimate.</summary>
    public bool TakeSurveys(int year)
    {
        var before = Estimates.Count;
        rounds.AddUpTo(year - records.SurveyDelay, Estimates);
        return Estimates.Count > before;
    }

    /// <summary>The catch limit algorithm on the region's own catches and estimates.</summary>
    public double Assess(int year)
    {
        for (; yearsSummed < year - records.FirstYear; yearsSummed++)
        {
            foreach (var area in Areas)
            {
                catches[yearsSummed] += records.Females[area][yearsSummed] + records.Males[area][yearsSummed];
            }
        }

        return Estimates.Count == 0 ? 0
            : records.Precision == ClaPrecision.Trial
                ? (assessor ??= new ClaAssessor(rmp.Cla))
                .Limit(records.FirstYear, catches.AsSpan(0, yearsSummed), CollectionsMarshal.AsSpan(Estimates))
                : CatchLimitAlgorithm.Limit(new ClaCase(records.FirstYear, catches[..yearsSummed], [.. Estimates], year),
                    rmp.Cla, records.Precision).Limit;
    }

    /// <summary>The share of females in the catches of some years up to the one before this; 0 where there were none.</summary>
    public double FemaleShare(int year, int years)
    {
        var (females, males) = (0.0, 0.0);
        for (var t = Math.Max(0, year - records.FirstYear - years); t < year - records.FirstYear; t++)
        {
            foreach (var area in Areas)
            {
                females += records.Females[area][t];
                males += records.Males[area][t];
            }
        }

        return females > 0 ? females / (females + males) : 0;
    }

    public void Dispose() => assessor?.Dispose();
}
