using IstPlatform.Models.Advice;
using IstPlatform.Models.Graph;
using IstPlatform.Models.Results;
using IstPlatform.Studies.Changes;
using IstPlatform.Studies.Presenting;

namespace IstPlatform.Studies;

/// <summary>A study that has passed every check, resolved to computations. Lists are in the order of <c>study.yaml</c>.</summary>
public sealed record Study
{
    public required string Name { get; init; }

    public required string Title { get; init; }

    public required string Model { get; init; }

    public required long Seed { get; init; }

    public required int Replicates { get; init; }

    public required IReadOnlyList<Trial> Trials { get; init; }

    /// <summary>Trials that the study lists but never runs. They are not among <see cref="Trials"/>.</summary>
    public IReadOnlyList<SkippedTrial> Skipped { get; init; } = [];

    public required IReadOnlyList<Variant> Variants { get; init; }

    /// <summary>The names of the variants that run unless others are asked for.</summary>
    public string[] UsualVariants => [.. Variants.Where(variant => !variant.OnRequest).Select(variant => variant.Name)];

    /// <summary>What every output of this study must show: its assumptions, synthetic inputs, unverified formulas and credits.</summary>
    public IReadOnlyList<StudyNote> Notes { get; init; } = [];

    /// <summary>What its reading found to be legal and probably wrong.</summary>
    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    /// <summary>What the model's statistics and trajectories mean.</summary>
    public IReadOnlyList<Quantity> Quantities { get; init; } = [];

    /// <summary>The tables and plots of its report.</summary>
    public Presentation Presentation { get; init; } = new();

    /// <summary>Every setting and data cell, for telling two revisions apart. Worked out on first use.</summary>
    public Lazy<IReadOnlyList<Fact>> Facts { get; init; } = new([]);

    /// <summary>The settings of a trial, by its name, once its options and its own are laid over the study's.</summary>
    public Func<string, IReadOnlyList<Fact>> SettingsOf { get; init; } = _ => [];

    /// <summary>The real catch limits under one of its variants from a year on, or why there are none.</summary>
    public Func<string, int, RealLimitsReading> RealLimits { get; init; } =
        (_, _) => RealLimitsReading.Refused("this study's model sets no real catch limits");
}

/// <param name="Replicates">Its conditioning, and which replicates of that are projected.</param>
/// <param name="Runs">One for each of the study's variants that applies to it.</param>
/// <param name="Sources">The table rows that it reads.</param>
public sealed record Trial(
    string Name, string? Description, TrialWeight Weight, Selection Replicates, IReadOnlyList<TrialRun> Runs,
    IReadOnlyList<DataSource> Sources)
{
    public TrialDisplay Display { get; init; } = new();

    public IReadOnlyList<DefaultBound> DefaultBounds { get; init; } = [];

    /// <summary>Run only when named by <c>--trials</c>. Results and advice are complete without it.</summary>
    public bool OnRequest { get; init; }

    /// <summary>Its place in a grid of trials; empty for a trial that is written out alone.</summary>
    public IReadOnlyList<FactorLevel> Levels { get; init; } = [];
}

public sealed record FactorLevel(string Factor, string Level);

public sealed record SkippedTrial(string Name, string? Description, string Reason);

/// <summary>One variant on one trial.</summary>
/// <param name="Verdict">Null where the study gives no verdicts or the variant takes no catch.</param>
/// <param name="Thresholds">The runs that the verdict is measured against. The variants of a trial share them.</param>
public sealed record TrialRun(string Variant, Summary Summary, Step<Verdict>? Verdict, IReadOnlyList<ThresholdRun> Thresholds);

/// <param name="Name">Stands where a variant's name would, and is never that of a variant: <c>threshold:1A:acceptable</c>.</param>
public sealed record ThresholdRun(string Name, Summary Summary);

/// <param name="OnRequest">Run only when named by <c>--variants</c>. Results are complete without it.</param>
public sealed record Variant(string Name, string? Description, bool OnRequest);

/// <param name="Use">What the rows are to the trial, such as "past catches".</param>
/// <param name="Filter">How they were chosen, such as "series = best"; empty for the whole table.</param>
public sealed record DataSource(string Use, string File, string Filter, IReadOnlyList<int> Lines)
{
    /// <summary>What each of its rows is about. A line of a wide table holds several.</summary>
    internal Func<IEnumerable<RowPlace>> Rows { get; init; } = () => Lines.Select(line => new RowPlace(line, null, null));

    /// <summary>The lines that hold some of its rows.</summary>
    internal DataSource Where(Func<RowPlace, bool> isChosen) =>
        new(Use, File, Filter, [.. Rows().Where(isChosen).Select(row => row.Line).Distinct()]);
}

/// <param name="Place">Its sub-area, where the table has one; <paramref name="Year"/> likewise.</param>
internal sealed record RowPlace(int Line, int? Year, string? Place);

public enum NoteKind
{
    Assumption,
    Synthetic,
    Unverified,
    Credit,

    /// <summary>Trials that the study lists but does not run, and why.</summary>
    Skipped,
}

public sealed record StudyNote(NoteKind Kind, string Text);

/// <summary>What a quantity tells a committee. More of it is better, except for variability.</summary>
public enum QuantityRole
{
    Conservation,
    Catch,
    Variability,
    Other,
}

/// <summary>A statistic or a trajectory of a model.</summary>
/// <param name="ScopeKind">What its scopes other than the total are: "stock" or "area".</param>
/// <param name="Headline">Whether it belongs in the short table that a run prints.</param>
/// <param name="Tally">Whether it is 0 or 1 in each replicate, so that only its mean says anything.</param>
public sealed record Quantity(
    string Name, string Label, string Unit, string ScopeKind, QuantityRole Role, int Decimals, bool Headline = false, bool Tally = false)
{
    public static Quantity TallyOf(string name, string label, string scopeKind, int decimals) =>
        new(name, label, "share of replicates", scopeKind, QuantityRole.Other, decimals, Tally: true);
}
