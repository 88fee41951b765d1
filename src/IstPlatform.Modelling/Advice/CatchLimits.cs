using IstPlatform.Modelling.Results;

namespace IstPlatform.Modelling.Advice;

/// <summary>What a limit is, where it is not a catch limit that the procedure set.</summary>
public enum LimitKind
{
    /// <summary>A catch that was agreed beforehand, which no procedure set.</summary>
    Agreed,

    /// <summary>The strike limit of a subsistence hunt.</summary>
    Strikes,
}

/// <summary>The limit of one area in one year.</summary>
/// <param name="Area">An area, a group of areas, a hunt or a fishery.</param>
public sealed record AreaLimit(string Area, int Year, double Limit)
{
    /// <summary>Null for a catch limit that the procedure set.</summary>
    public LimitKind? Kind { get; init; }
}

/// <summary>The real catch limits under one variant, for each year of a block.</summary>
/// <param name="Steps">Each rule's step, in the order applied. The note of an unverified rule says so.</param>
public sealed record CatchLimits(AreaLimit[] Limits, Detail[] Steps);
