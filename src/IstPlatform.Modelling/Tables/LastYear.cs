using static System.FormattableString;

namespace IstPlatform.Modelling.Tables;

/// <summary>The last year of a table that is used. Later rows are left out, whatever they hold, with one warning.</summary>
/// <param name="Reason">What sets it, such as "years.last is 2006".</param>
/// <param name="Column">Of years or of dates.</param>
public sealed record LastYear(int Year, string Reason, string Column = "year")
{
    public bool IsBefore(Row row) => YearOf(row) > Year;

    /// <param name="ofFilter">Says which of the file's rows were chosen.</param>
    public void Warn(IReadOnlyList<Row> later, string ofFilter)
    {
        if (later.Count > 0)
        {
            var (count, first, last) = (later.DistinctBy(row => row.Line).Count(), later.Min(YearOf), later.Max(YearOf));
            var years = first == last ? Invariant($"{first}") : Invariant($"{first} to {last}");
            later.MinBy(row => row.Line)!.Warn(WarningKinds.RowsLeftOut,
                $"{(count == 1 ? "1 row" : $"{count} rows")} of {years}{ofFilter} {(count == 1 ? "is" : "are")} left out, as {Reason}");
        }
    }

    private int? YearOf(Row row) =>
        row.Holding(() => Column.EndsWith("date", StringComparison.Ordinal) ? row.YearOfDate(Column) : row.Year(Column)).Value;
}
