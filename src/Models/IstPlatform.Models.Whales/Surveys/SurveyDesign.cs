namespace IstPlatform.Models.Whales.Surveys;

/// <summary>The surveys that a projection simulates.</summary>
/// <param name="Areas">In the order of the population's areas.</param>
/// <param name="Bias">The expected estimate, over the truth.</param>
/// <param name="PoissonBelow">Sightings are exactly their mean where that is this many or more; null for never.</param>
public sealed record SurveyDesign(AreaSurveys[] Areas, double Bias, double? PoissonBelow);

/// <param name="Error">Null for an area that is never surveyed.</param>
public sealed record AreaSurveys(int[] Years, SurveyError? Error)
{
    /// <summary>This area's own bias, in place of the design's.</summary>
    public double? Bias { get; init; }
}
