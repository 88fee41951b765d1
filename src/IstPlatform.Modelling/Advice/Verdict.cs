namespace IstPlatform.Modelling.Advice;

/// <summary>Conservation performance, best first. Shown as A, B and U.</summary>
public enum Grade
{
    Acceptable,
    Borderline,
    Unacceptable,
}

/// <summary>How plausible the committee finds a trial. It is in no key.</summary>
public enum TrialWeight
{
    High,
    Medium,
    Low,
}

/// <summary>The lower 5% point of one statistic of one stock, against its two thresholds.</summary>
public sealed record ThresholdTest(string Stock, string Statistic, double Value, double Borderline, double Acceptable, Grade Grade);

/// <summary>The conservation performance of one variant on one trial.</summary>
/// <param name="Grade">Null where no replicate gave numbers to judge.</param>
/// <param name="Tested">False where the grade was given without a test; the margins are then NaN.</param>
/// <param name="Margin">How far the deciding statistic lies above the acceptable threshold; negative below it.</param>
/// <param name="BorderlineMargin">The same for the borderline threshold.</param>
/// <param name="ChangeProbability">How often other random numbers would give another grade, by resampling the replicates.</param>
public sealed record Verdict(
    Grade? Grade, bool Tested, double Margin, double BorderlineMargin, double ChangeProbability, ThresholdTest[] Tests)
{
    public static Verdict NotTested { get; } = new(Advice.Grade.Acceptable, false, double.NaN, double.NaN, 0, []);

    /// <summary>What is wrong with the trial's conditioning, or null.</summary>
    public string? UnsoundConditioning { get; init; }

    /// <summary>The study's objectives that apply to the run; null where there are none.</summary>
    public ObjectiveTest[]? Objectives { get; init; }

    /// <summary>A test on such a conditioning would show nothing, and a variant is not acceptable until it is shown to be.</summary>
    public static Verdict OnUnsound(string flaw) =>
        new(Advice.Grade.Unacceptable, false, double.NaN, double.NaN, double.NaN, []) { UnsoundConditioning = flaw };
}
