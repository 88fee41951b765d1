using IstPlatform.Models.Results;

namespace IstPlatform.Models.Advice;

public sealed record AreaLimit(string Area, int Year, double Limit);

/// <summary>The real catch limits under one variant, for each year of a block.</summary>
/// <param name="Steps">Each rule's step, in the order applied. The note of an unverified rule says so.</param>
public sealed record CatchLimits(AreaLimit[] Limits, Detail[] Steps);
