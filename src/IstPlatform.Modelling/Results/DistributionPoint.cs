namespace IstPlatform.Modelling.Results;

/// <summary>One number that stands for a statistic's distribution over replicates.</summary>
public enum DistributionPoint
{
    P05,
    Median,
    P95,
    Mean,
}
