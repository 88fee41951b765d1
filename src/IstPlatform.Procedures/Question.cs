using System.Text.Json;
using System.Text.Json.Serialization;

namespace IstPlatform.Procedures;

/// <summary>All that a manager knows when a limit is due. It never holds the true population.</summary>
public sealed record Question
{
    /// <summary>Another name for <see cref="ManagementUnit"/>.</summary>
    public required string Hunt { get; init; }

    /// <summary>
    /// What is being managed: a stock, a fishery or a hunt. One procedure may be asked about several, and has a state for each.
    /// </summary>
    [JsonIgnore]
    public string ManagementUnit => Hunt;

    /// <summary>The first year in which the limits apply.</summary>
    public required int Year { get; init; }

    /// <summary>For how many years they apply.</summary>
    public int Years { get; init; } = 1;

    /// <summary>The areas or fisheries that each need a limit.</summary>
    public required string[] Areas { get; init; }

    /// <summary>The yearly need of a subsistence hunt in these years; null for any other.</summary>
    public double? Need { get; init; }

    /// <summary>Reported catches up to the year before <see cref="Year"/>.</summary>
    public CatchHistory[] Catches { get; init; } = [];

    /// <summary>The estimates of abundance that may be used by now, in order of year within an area.</summary>
    public AbundanceSurvey[] Surveys { get; init; } = [];

    /// <summary>Other yearly series, such as catch rates.</summary>
    public IndexSeries[] Indices { get; init; } = [];

    /// <summary>Samples of ages or lengths.</summary>
    public CompositionTable[] Compositions { get; init; } = [];

    /// <summary>For any random numbers that this decision needs: from 1 to 2^31 - 1, and the same under every variant.</summary>
    public int Seed { get; init; }

    /// <summary>The variant's <c>settings</c>, as an object.</summary>
    public JsonElement Settings { get; init; } = JsonElement.Parse("{}");

    /// <summary>What the last answer for this management unit in this replicate returned as its state; null at first.</summary>
    public JsonElement? State { get; init; }

    /// <summary>A number among <see cref="Settings"/>.</summary>
    public double Setting(string name, double otherwise) => Settings.TryGetProperty(name, out var value) ? value.GetDouble() : otherwise;
}

/// <summary>The yearly catches of one area or fishery.</summary>
public sealed record CatchHistory(string Area, int FirstYear, double[] Total)
{
    /// <summary>The females among them, where sex is reported.</summary>
    public double[]? Females { get; init; }

    public string Unit { get; init; } = "animals";
}

/// <param name="Estimate">The number of animals, or 0 where the survey saw none.</param>
public sealed record AbundanceSurvey(string Area, int Year, double Estimate, double Cv);

/// <param name="Values">By year from the first; NaN (null in JSON) where there is none.</param>
public sealed record IndexSeries(string Name, int FirstYear, double[] Values);

/// <param name="Name">What was sampled, such as "ages" or "lengths".</param>
/// <param name="Bins">The age or length of each column.</param>
/// <param name="Rows">One for each of <paramref name="Years"/>.</param>
public sealed record CompositionTable(string Name, string Area, double[] Bins, int[] Years, double[][] Rows);
