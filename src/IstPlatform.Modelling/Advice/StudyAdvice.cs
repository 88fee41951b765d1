using IstPlatform.Modelling.Results;

namespace IstPlatform.Modelling.Advice;

/// <summary>Where a variant stands after the review steps, from the best standing to the worst.</summary>
public enum Recommendation
{
    Acceptable,

    /// <summary>Borderline on medium-weight trials and no worse: acceptable if the committee finds those close enough.</summary>
    ForJudgement,

    PossiblyAcceptableWithResearch,
    Rejected,

    /// <summary>The conditioning of a trial that counts is unsound, so the review steps are not taken.</summary>
    Withheld,
}

/// <summary>Something that a trial tells its model's advice, beyond its results. It is in no result's key.</summary>
public sealed record AdviceTerm(string Name, string Value);

/// <summary>One variant's results on one trial, as the advice reads them.</summary>
/// <param name="Verdict">Null where the run gets none.</param>
public sealed record AdvisedRun(string Trial, string Variant, TrialWeight Weight, Verdict? Verdict)
{
    /// <summary>Those of its trial.</summary>
    public AdviceTerm[] Terms { get; init; } = [];

    /// <summary>They are given only where there are <see cref="Terms"/>.</summary>
    public Statistic[] Statistics { get; init; } = [];

    /// <summary>Whether its variant runs only when it is named.</summary>
    public bool OnRequest { get; init; }
}

/// <summary>What a study's complete results advise. It is sealed with them.</summary>
public sealed record StudyAdvice(VariantAdvice[] Variants, FurtherAdvice[] Further);

/// <summary>Where one variant stands, and the trials that put it there.</summary>
public sealed record VariantAdvice(string Variant, Recommendation Recommendation, string Reason, string[] EvidenceTrials);

/// <summary>Advice that is particular to a model, with a table of its evidence.</summary>
/// <param name="Name">Stays the same from release to release, for scripts.</param>
/// <param name="Subject">What it is about, such as a stock.</param>
/// <param name="Variant">The one that it recommends, if any.</param>
/// <param name="Reason">Whole sentences.</param>
public sealed record FurtherAdvice(string Name, string Title, string Subject, string? Variant, string Reason)
{
    /// <summary>What the rows of its table stand for.</summary>
    public string RowHeading { get; init; } = "";

    public AdviceColumn[] Columns { get; init; } = [];

    public AdviceRow[] Rows { get; init; } = [];
}

/// <summary>A column of the table of <see cref="FurtherAdvice"/>.</summary>
/// <param name="Group">Stands above neighbouring columns that share it.</param>
public sealed record AdviceColumn(string Group, string Label, int Decimals);

/// <summary>A row of the table of <see cref="FurtherAdvice"/>, and the trials that it sums up.</summary>
/// <param name="Values">One for each column.</param>
public sealed record AdviceRow(string Label, string[] Trials, double[] Values);
