using IstPlatform.Modelling.Results;
using IstPlatform.Models.Whales.Procedures.Cla;

namespace IstPlatform.Models.Whales.Procedures.Rmp;

/// <param name="Areas">The areas that it spans.</param>
/// <param name="CatchIn">The one of them in which its whole limit is taken.</param>
public sealed record SmallArea(string[] Areas, string CatchIn)
{
    /// <summary>Some of its areas over which the limit is cascaded instead; <see cref="CatchIn"/> is the first.</summary>
    public string[]? CascadeTo { get; init; }

    /// <summary>Whether it has its share of a cascaded limit, or counts towards a cap, and yet nothing is caught there.</summary>
    public bool? IsNotTaken { get; init; }
}

/// <summary>The surveys of some years, which together give one estimate of a group of areas.</summary>
public sealed record SurveyWindow(string[] Areas, int FirstYear, int LastYear);

/// <summary>A real estimate of several areas together. It counts only towards a group of areas that holds them all.</summary>
public sealed record JointEstimate(string[] Areas, int Year, double Estimate, double Cv);

/// <summary>Multiplies the CVs of a group of areas' combined estimates, to allow for process error.</summary>
public sealed record CvFactor(string[] Areas, double Factor);

/// <summary>The year to which an estimate summed over several areas' surveys is dated.</summary>
public enum CombinedSurveyDate
{
    /// <summary>Midway between the first and the last; the later of two.</summary>
    Middle,
    Latest,

    /// <summary>
    /// The middle of the listed window, or else of the surveys. Of two middle years it is the one nearer to the start of management,
    /// as in the IWC's multi-stock program.
    /// </summary>
    WindowMiddle,
}

/// <summary>The mean that pools repeated surveys of one area within a combined estimate.</summary>
public enum SurveyPooling
{
    Arithmetic,
    Geometric,
}

/// <summary>The RMP: the catch limit algorithm and the rules around it. Areas in no Small Area get no limit.</summary>
/// <param name="Cascades">Combination Areas, each as the areas that it spans. They do not overlap, and split no Small Area.</param>
/// <param name="Caps">Medium and Large Areas in the same form, smaller ones first.</param>
/// <param name="SexRatioYears">The years of catches that the sex-ratio rule looks back on; null where it is off.</param>
/// <param name="ReassessOnSurvey">Whether a newly usable survey ends a block early.</param>
public sealed record RevisedManagementProcedure(
    ClaSettings Cla,
    SmallArea[] SmallAreas,
    string[][] Cascades,
    string[][] Caps,
    int BlockYears,
    PhaseOut? PhaseOut,
    int? SexRatioYears,
    bool ReassessOnSurvey,
    CombinedSurveyDate CombinedSurveyDate) : Procedure
{
    /// <summary>The version of the rules, plus that of the algorithm.</summary>
    internal const int Version = 1 + CatchLimitAlgorithm.Version;

    /// <summary>The length of the first block, where it differs from the others.</summary>
    public int? FirstBlockYears { get; init; }

    /// <summary>Years in which limits are set, in order. Up to the last of them, they stand in place of blocks.</summary>
    public int[]? LimitYears { get; init; }

    /// <summary>Null for <see cref="SurveyPooling.Arithmetic"/>.</summary>
    public SurveyPooling? Pooling { get; init; }

    /// <summary>
    /// In order of year. After a group's last window, it gets an estimate whenever all its areas have been surveyed again.
    /// </summary>
    public SurveyWindow[]? Windows { get; init; }

    public JointEstimate[]? JointEstimates { get; init; }

    public CvFactor[]? CvFactors { get; init; }

    public override IReadOnlyList<NamedValue> Controls() =>
        [new("cla.percentile", Cla.Percentile), new("cla.slope", Cla.Slope), new("cla.protection_level", Cla.ProtectionLevel)];

    public override Procedure? WithControl(string control, double value)
    {
        var changed = control switch
        {
            "cla.percentile" => Cla with { Percentile = value },
            "cla.slope" => Cla with { Slope = value },
            "cla.protection_level" => Cla with { ProtectionLevel = value },
            _ => null,
        };
        return changed is null || changed.Faults().Any() ? null : this with { Cla = changed };
    }

    public override IEnumerable<string> CatchAreas() =>
        SmallAreas.Where(small => small.IsNotTaken is not true).SelectMany(small => small.CascadeTo ?? [small.CatchIn]);

    /// <summary>The length of the block that begins in a year.</summary>
    internal int BlockFrom(int year, bool isFirst) => LimitYears is [.., var last] && last > year
        ? LimitYears.First(listed => listed > year) - year
        : isFirst ? FirstBlockYears ?? BlockYears : BlockYears;

    /// <summary>The Combination Area that holds an area, or else its Small Area.</summary>
    internal override string[] Around(string area) =>
        Cascades.Concat(SmallAreas.Select(small => small.Areas)).FirstOrDefault(group => group.Contains(area)) ?? [area];

    internal override DecisionInputs InputsIn(Records records, int year)
    {
        string[][] assessed = [.. SmallAreas.Select(small => small.Areas), .. Cascades, .. Caps];
        var grounds = SmallAreas.SelectMany(small => small.CascadeTo ?? [], (_, area) => new[] { area });
        var read = new HashSet<(string, int)>();
        var rounds = assessed.Concat(grounds).Select(areas => new SurveyRounds(this, records, areas) { Read = read }).ToList();
        GivesEstimate(year);
        var surveys = read.ToHashSet();
        var years = 1;
        while (years < BlockFrom(year, isFirst: true) && !(ReassessOnSurvey && GivesEstimate(year + years)))
        {
            years++;
        }

        return new DecisionInputs(years, assessed.SelectMany(areas => areas).ToHashSet(), surveys);

        bool GivesEstimate(int limitYear)
        {
            var estimates = new List<SurveyEstimate>();
            rounds.ForEach(each => each.AddUpTo(limitYear - records.SurveyDelay, estimates));
            return estimates.Count > 0;
        }
    }

    internal override Manager Begin(Records records, ICollection<Detail>? detail) => new RmpManager(this, records, detail);
}
