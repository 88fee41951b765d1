namespace IstPlatform.Modelling.Statistics;

/// <summary>What is known of a projection's series before it runs, against which a study's own statistics are checked.</summary>
/// <param name="Names">Every series that it may have.</param>
/// <param name="FirstYear">That of the fit, where its trajectories lead up to the series.</param>
public sealed record SeriesOutline(IReadOnlyList<string> Names, int FirstYear, int LastYear);
