using IstPlatform.Modelling;
using IstPlatform.Modelling.Settings;
using IstPlatform.Modelling.Tables;
using static System.FormattableString;

namespace IstPlatform.Models.Tuna.Reading;

/// <summary>The years, ages and fisheries against which all else in a trial is checked.</summary>
/// <param name="Fisheries">In ordinal order.</param>
/// <param name="IsSound">False where these are themselves faulty. Nothing is then checked against them, so one fault stays one.</param>
internal sealed record TunaFrame(int FirstRecruits, int First, int Last, int Projected, int PlusGroup, string[] Fisheries, bool IsSound)
{
    public const int MostYears = 300;
    public const int OldestAge = 100;

    public int Years => Last - First + 1;

    public Allowed Year => YearFrom(First, Last);

    /// <summary>For a table of data. Every kind of row that is read with <see cref="YearOf"/> needs it.</summary>
    public LastYear Until => new(IsSound ? Last : int.MaxValue, Invariant($"years.last is {Last}"));

    public WantedColumn FisheryColumn => WantedColumn.Place("fishery", Fisheries);

    public WantedColumn AgeColumn => new("age", ColumnRole.Size) { OpenFrom = IsSound ? PlusGroup : 0 };

    public Allowed Age => Allowed.Whole(0, IsSound ? PlusGroup : OldestAge);

    /// <summary>Tells this frame from any other, for what is read once.</summary>
    public string Key => Invariant($"{First} {Last} {PlusGroup} {IsSound} {string.Join('\n', Fisheries)}");

    public static TunaFrame Read(Setting settings, StudyContext context)
    {
        var (before, years) = (context.Faults.Added, settings["years"]);
        var (first, last) = (years["first"].Whole(), years["last"].Whole());
        var isSpan = context.Faults.Added == before && years["last"].Check(
            last > first && last - first < MostYears, () => $"it must be after years.first, by fewer than {MostYears} years");
        var recruits = (int)years["first_recruits"].Number(isSpan ? Allowed.Whole(first - OldestAge, first) : Allowed.Year, first - 20);
        var (projected, plusGroup) = (years["projected"].Whole(), settings["biology"]["plus_group"].Whole());
        string[] names =
            [.. settings["fisheries"].SetEntries().Select(each => each.Key).Order(StringComparer.Ordinal)];
        settings["fisheries"].Check(names.Length > 0, () => "name at least one fishery");
        settings["fisheries"].Check(!names.Contains("total"), () => "no fishery may be called 'total'");
        return context.Faults.Added == before
            ? new TunaFrame(recruits, first, last, projected, plusGroup, names, true)
            : new TunaFrame(0, 0, 1, projected, OldestAge, names, false);
    }

    public Allowed YearFrom(int first, int last) =>
        IsSound ? Allowed.Whole(first, last) with { Wording = Invariant($"a year from {first} to {last}") } : Allowed.Year;

    /// <summary>A row's year, which must not be before the first.</summary>
    public int? YearOf(Row row) => (int?)row.Number("year", YearFrom(First, 9999) with { Wording = Year.Wording });

    public string? FisheryOf(Row row) => Fisheries.Length > 0 ? row.OneOf("fishery", "fishery", Fisheries) : null;
}
