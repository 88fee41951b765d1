namespace IstPlatform.Modelling.Results;

/// <summary>One replicate's value of a statistic.</summary>
/// <param name="Scope">A stock, an area or <see cref="Total"/>.</param>
/// <param name="Weight">Its weight in the mean over replicates, so that the mean of ratios can be a ratio of sums.</param>
public readonly record struct Measure(string Statistic, string Scope, double Value, double Weight = 1)
{
    public const string Total = "total";
}

/// <summary>A yearly series, kept for plots in single precision. A <see cref="YearlySeries"/> has all the bits.</summary>
public sealed record Trajectory(string Name, string Scope, int FirstYear, float[] Values);

/// <summary>Something that a reader must know about a replicate whose numbers still count, such as a stock that died out.</summary>
/// <param name="Year">When it first happened.</param>
public sealed record Notice(string What, string Scope, int Year);

/// <summary>One line of a projection's year-by-year account, such as a survey estimate or a rule that changed a limit.</summary>
public sealed record Detail(int Year, string Scope, string Item, double Value, string? Note = null);

/// <summary>The output of projecting one replicate.</summary>
public sealed record Projected
{
    /// <summary>Why the inputs allow no numbers for this replicate, or null.</summary>
    public string? Failure { get; init; }

    public Measure[] Measures { get; init; } = [];

    public Trajectory[] Trajectories { get; init; } = [];

    public Notice[] Notices { get; init; } = [];

    /// <summary>Only where a procedure is applied to the real data: see <see cref="Advice.RealLimits"/>.</summary>
    public Advice.CatchLimits? Limits { get; init; }
}
