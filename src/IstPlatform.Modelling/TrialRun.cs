using IstPlatform.Modelling.Advice;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;

namespace IstPlatform.Modelling;

/// <summary>One variant on one trial.</summary>
/// <param name="Verdict">Null where the study gives no verdicts or the variant takes no catch.</param>
/// <param name="Thresholds">The runs that the verdict is measured against. The variants of a trial share them.</param>
public sealed record TrialRun(string Variant, Summary Summary, Step<Verdict>? Verdict, IReadOnlyList<ThresholdRun> Thresholds);

/// <summary>A run that is made only to set a verdict's thresholds.</summary>
/// <param name="Name">Stands where a variant's name would, and is never that of a variant: <c>threshold:1A:acceptable</c>.</param>
public sealed record ThresholdRun(string Name, Summary Summary);
