namespace IstPlatform.Modelling.Results;

public enum DistributionPoint
{
    P05,
    Median,
    P95,
    Mean,
}
