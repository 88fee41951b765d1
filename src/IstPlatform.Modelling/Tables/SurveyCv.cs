using IstPlatform.Modelling.Settings;

namespace IstPlatform.Modelling.Tables;

/// <summary>The CV of a survey's estimate, which a table may give as a standard error: CV = SE / estimate.</summary>
public static class SurveyCv
{
    private static readonly string[] Cvs = ["sampling_cv", "cv"];
    private static readonly string[] Errors = ["se", "standard_error"];

    /// <summary>A study has its own setting for additional variance, so it does not take a plain <c>cv</c> for the sampling CV.</summary>
    public static WantedColumn OfStudy { get; } = new("sampling_cv") { Alternatives = Errors };

    public static WantedColumn OfLimit { get; } = new("cv") { Alternatives = ["sampling_cv", .. Errors] };

    /// <summary>Whether a row gives neither an estimate nor its error, as that of a year with no survey does.</summary>
    public static bool IsNoSurvey(Row row) => row.IsBlank("estimate") && (row.IsBlank(KeyIn(row)) || row.IsSupplied(KeyIn(row)));

    public static string KeyIn(Row row) => Cvs.Concat(Errors).First(row.Has);

    public static double? Read(Row row, double estimate)
    {
        if (KeyIn(row) is var key && Cvs.Contains(key))
        {
            return row.Number(key, Allowed.Cv);
        }

        var allowed = new Allowed("a standard error from 0.001 to 10 times the estimate", error => Allowed.Cv.Holds(error / estimate), 1);
        return row.Number(key, allowed) / estimate;
    }

    /// <summary>Warns once of the rows that <see cref="IsNoSurvey"/> leaves out.</summary>
    public static void WarnOfBlanks(IEnumerable<Row> rows, string ofFilter)
    {
        if (rows.Where(IsNoSurvey).ToList() is [var first, ..] blank)
        {
            first.Warn(WarningKinds.RowsLeftOut, blank.Count == 1
                ? $"1 row{ofFilter} has no estimate, and is taken for a year with no survey"
                : $"{blank.Count} rows{ofFilter} have no estimate, and are taken for years with no survey");
        }
    }
}
