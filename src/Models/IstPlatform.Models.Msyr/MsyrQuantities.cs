namespace IstPlatform.Models.Msyr;

/// <summary>The names of the bulk model's statistics and trajectories.</summary>
public static class MsyrQuantities
{
    public const string TrueMsyr = "true_msyr";
    public const string TrueMsyl = "true_msyl";
    public const string FishingMortality = "fishing_mortality";
    public const string DiscardedRuns = "discarded_runs";
    public const string EstimatedMsyr = "estimated_msyr";
    public const string MsyrRatio = "msyr_ratio";
    public const string GrowthRate = "r0";
    public const string Capacity = "k";
    public const string InitialSize = "x0";
    public const string InitialShare = "x0_over_k";
    public const string GoodnessOfFit = "goodness_of_fit";
    public const string SumOfSquares = "sum_of_squares";
    public const string Improvement = "delta";
    public const string Rejected = "rejected";
    public const string OnBound = "on_bound";
    public const string SeveralMinima = "several_minima";

    public const string DepletedSize = "size_under_exploitation";
    public const string TrueSize = "true_size";
    public const string ObservedSize = "observed_size";
    public const string FittedSize = "fitted_size";
}
