using IstPlatform.Modelling.Advice;
using IstPlatform.Modelling.Computations;

namespace IstPlatform.Modelling;

/// <summary>Either the computation of a variant's real limits and what it rests on, or why there is none.</summary>
public sealed record RealLimitsReading(Step<CatchLimits>? Limits, string? Refusal)
{
    /// <summary>The remark on limits that a user's procedure gave.</summary>
    public const string AskedAfresh =
        "The study's own procedure gave these limits. It was asked as for the first block of a trial, with no state from earlier blocks.";

    public LimitsBasis Basis { get; init; } = new([], [], []);

    public static RealLimitsReading Refused(string why) => new(null, why);
}

/// <summary>What a reader must know about some real limits, beside their numbers. It is in no key.</summary>
/// <param name="Sources">The rows that were used, and no others.</param>
/// <param name="Remarks">Whole sentences.</param>
public sealed record LimitsBasis(DataSource[] Sources, LeftOutSurvey[] LeftOut, string[] Remarks);

/// <summary>A real estimate or index value that a limit does not use.</summary>
/// <param name="Scope">Its area or its index.</param>
/// <param name="Why">A clause, such as "estimates.leave_out lists it".</param>
public sealed record LeftOutSurvey(string Scope, int Year, double Value, string File, int Line, string Why);
