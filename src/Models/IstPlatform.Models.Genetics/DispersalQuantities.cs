namespace IstPlatform.Models.Genetics;

/// <summary>The names of the genetic model's statistics and trajectories.</summary>
public static class DispersalQuantities
{
    public const string LowRate = "dispersal_low";
    public const string BestRate = "dispersal_best";
    public const string HighRate = "dispersal_high";
    public const string ShareAbove = "share_above";
    public const string ShareAboveByRate = "share_above_by_rate";
    public const string MedianFstByRate = "median_fst_by_rate";
}
