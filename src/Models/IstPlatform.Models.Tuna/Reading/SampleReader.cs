using IstPlatform.Modelling;
using IstPlatform.Modelling.Settings;
using IstPlatform.Modelling.Tables;
using IstPlatform.Models.Tuna.Reading.Declarations;
using static System.FormattableString;

namespace IstPlatform.Models.Tuna.Reading;

/// <summary>Reads the table of ages or of lengths, and each fishery's sample sizes.</summary>
internal sealed class SampleReader
{
    private readonly TunaFrame frame;
    private readonly StudyContext context;
    private readonly string name;
    private readonly double weight;
    private readonly bool isFaulty;
    private readonly ILookup<string, (int Year, double[] Shares)>? samples;
    private readonly HashSet<string> sampledLater = [];

    /// <param name="bins">An age or a length beyond the first or last bin goes into it, with a warning.</param>
    private SampleReader(
        Setting settings, string name, WantedColumn column, Allowed allowed, Bins bins, TunaFrame frame, StudyContext context)
    {
        (this.frame, this.context, this.name) = (frame, context, name);
        weight = settings["sample_weight"].Number();
        (string, int, double, double)? ReadRow(Row row)
        {
            var (fishery, year, at) = (frame.FisheryOf(row), frame.YearOf(row), row.Number(column.Key, allowed));
            var count = row.IsEmptyUnder("count", column.Key) ? 0 : row.Number("count", Allowed.NotNegative);
            return fishery is null || year is null || at is null || count is null ? null : (fishery, year.Value, at.Value, count.Value);
        }

        var kind = new RowKind<(string Fishery, int Year, double At, double Count)>(Topic.Data, ReadRow,
            (table, row, value) => Invariant($"{name} of {value.Fishery}, {value.Year}, {column.Key} {value.At}{table.Qualifiers(row)}"),
            "count")
        {
            Until = frame.Until,
        };
        var table = settings[name].IsSet
            ? Table.Open(settings[name], context, frame.FisheryColumn, "year", column, WantedColumn.Amount("count"))
            : null;
        isFaulty = !frame.IsSound || (settings[name].IsSet && table is null);
        if (table?.Chosen(kind, frame.Key, $"samples of {name}") is { } rows)
        {
            sampledLater = [.. table.Later(kind, frame.Key).Select(row => row.Value.Fishery)];
            var outside = context.Once($"{table.Key}\n{frame.Key}\n{bins}",
                () => rows.Where(row => row.Value.Count > 0 && !bins.Covers(row.Value.At)).ToList());
            if (outside.Count > 0 && frame.IsSound && bins.Wording is not null)
            {
                var (least, most) = (outside.Min(row => row.Value.At), outside.Max(row => row.Value.At));
                var values = least == most ? Invariant($"{least}") : Invariant($"from {least} to {most}");
                var fish = outside.Select(row => row.Value.Count).Order().Sum();
                outside[0].Row.Warn(WarningKinds.OutOfRange,
                    Invariant($"{fish:0.###} fish{table.OfFilter} with {column.Key} {values} are beyond {bins.Wording}"));
            }

            samples = context.Once($"{table.Key}\n{frame.Key}\n{bins}", () => rows.Select(row => row.Value).Where(row => row.Count > 0)
                .OrderBy(row => row.Year).ThenBy(row => row.At).GroupBy(row => (row.Fishery, row.Year))
                .ToLookup(sample => sample.Key.Fishery, sample =>
                {
                    var counts = new double[bins.Count];
                    sample.ToList().ForEach(row => counts[Math.Clamp(bins.Of(row.At), 0, bins.Count - 1)] += row.Count);
                    var total = counts.Sum();
                    return (sample.Key.Year, Array.ConvertAll(counts, count => count / total));
                }));
        }
    }

    public static SampleReader OfAges(Setting settings, TunaFrame frame, StudyContext context) =>
        new(settings, "ages", frame.AgeColumn, Allowed.Whole(0, 200),
            new Bins(0, 1, frame.PlusGroup + 1, $"the plus group, {frame.PlusGroup}, and count in it"), frame, context);

    public static SampleReader OfLengths(Setting settings, LengthBins? bins, TunaFrame frame, StudyContext context) => new(
        settings, "lengths", new("length_cm", ColumnRole.Size) { OpenFrom = bins?.Centres[^1] - (bins?.Width / 2) ?? 0 },
        Allowed.Between(0, 1000),
        bins is null ? new Bins(0, 1, 1, null) : new Bins(bins.First, bins.Width, bins.Count,
            Invariant($"the length bins, whose centres run from {bins.First} to {bins.Centres[^1]} cm, and count in the nearest")),
        frame, context);

    /// <param name="size">A number or a table. Where it is not set, or is 0, a sample is not fitted.</param>
    public Sample[] Of(string fishery, Setting size)
    {
        if (!size.IsSet)
        {
            return [];
        }

        var years = samples?[fishery].ToList() ?? [];
        size.Check(years.Count > 0 || isFaulty || sampledLater.Contains(fishery) || (!Forms.NamesTable(size) && size.Number() == 0),
            () => samples is null ? $"no table of {name} is given" : $"the table of {name} has no fish of {fishery}");
        var sizeIn = Forms.NamesTable(size) ? ReadSizes(size, fishery) : Constant(size.Number());
        return [.. years.Select(sample => new Sample(sample.Year, weight * sizeIn(sample.Year), sample.Shares))
            .Where(sample => sample.Size > 0)];
    }

    private static Func<int, double> Constant(double size) => _ => size;

    private Func<int, double> ReadSizes(Setting setting, string fishery)
    {
        var kind = new RowKind<(string Fishery, int Year, double Size)>(Topic.Data,
            row => (frame.FisheryOf(row), frame.YearOf(row), row.Number("sample_size", DataSettings.SampleSize))
                is ({ } named, { } year, { } size) ? (named, year, size) : null,
            (table, row, value) => Invariant($"sample size of {value.Fishery}, {value.Year}{table.Qualifiers(row)}"), "sample_size")
        {
            Until = frame.Until,
        };
        var rows = Table.Open(setting, context, frame.FisheryColumn, "year", WantedColumn.Amount("sample_size"))
            ?.Chosen(kind, frame.Key, $"sample sizes of {name}");
        var sizes = rows?.Where(row => row.Value.Fishery == fishery).ToDictionary(row => row.Value.Year, row => row.Value.Size);
        return year =>
        {
            setting.Check(sizes?.ContainsKey(year) != false, () => Invariant($"the table has no row for {fishery} in {year}"));
            return sizes?.GetValueOrDefault(year, 1) ?? 1;
        };
    }

    /// <param name="First">The centre of the first bin.</param>
    /// <param name="Wording">What a warning says of the values beyond them; null where the samples are not fitted.</param>
    private sealed record Bins(double First, double Width, int Count, string? Wording)
    {
        public int Of(double value) => (int)Math.Floor(((value - First) / Width) + 0.5);

        public bool Covers(double value) => Of(value) >= 0 && Of(value) < Count;
    }
}
