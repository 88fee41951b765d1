namespace IstPlatform.Modelling;

/// <summary>Input that is legal and probably wrong.</summary>
/// <param name="Kind">One of <see cref="WarningKinds"/>.</param>
/// <param name="File">Relative to the study's folder.</param>
/// <param name="Line">From 1; 0 where the warning is about the whole file.</param>
public sealed record Warning(string Kind, string File, int Line, string Cause)
{
    /// <summary>The trials that it concerns, in ordinal order; null where it does not depend on the trial.</summary>
    public string[]? Trials { get; init; }
}

/// <summary>The names by which outputs group warnings. Scripts may rely on them.</summary>
public static class WarningKinds
{
    /// <summary>A year or a value lies outside what the run or its bins cover.</summary>
    public const string OutOfRange = "out_of_range";

    /// <summary>Rows of a table are not used.</summary>
    public const string RowsLeftOut = "rows_left_out";

    /// <summary>Catches that the table lacks count as none, although other data suggest that there were some.</summary>
    public const string MissingCatches = "missing_catches";

    /// <summary>No value of a trial's parameters could have produced the data.</summary>
    public const string ImpossibleData = "impossible_data";

    /// <summary>A setting is legal, and probably not what was meant.</summary>
    public const string DoubtfulSetting = "doubtful_setting";

    /// <summary>Fits ended on a bound that the study did not set.</summary>
    public const string OnDefaultBound = "on_default_bound";

    /// <summary>Fits ended on a bound that the study set. A strict run allows it, since the bound may be meant.</summary>
    public const string OnStatedBound = "on_stated_bound";

    /// <summary>A posterior sample fell short of the effective size that the study asks for.</summary>
    public const string PoorSample = "poor_sample";
}

/// <summary>The bounds that a size or scale parameter has only by default. A fit that ends on one earns a warning.</summary>
/// <param name="Parameter">As <see cref="Modelling.Results.Fit.OnBound"/> names it.</param>
/// <param name="Min">Null where the study sets it; <paramref name="Max"/> likewise.</param>
/// <param name="Setting">The key of <c>study.yaml</c> that would set the bounds.</param>
/// <param name="Line">Where that key is, or would go.</param>
public sealed record DefaultBound(string Parameter, double? Min, double? Max, string Setting, int Line);
