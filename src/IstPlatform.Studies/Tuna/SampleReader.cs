using IstPlatform.Models.Tuna;
using IstPlatform.Studies.Changes;
using IstPlatform.Studies.Reading;
using IstPlatform.Studies.Tables;
using IstPlatform.Studies.Yaml;
using static System.FormattableString;

namespace IstPlatform.Studies.Tuna;

/// <summary>Reads the table of ages or of lengths, and each fishery's sample sizes.</summary>
internal sealed class SampleReader
{
    private static readonly Allowed Size = Allowed.Between(0.001, 100_000);

    private readonly TunaFrame frame;
    private readonly StudyContext context;
    private readonly string name;
    private readonly double weight;
    private readonly bool isFaulty;
    private readonly ILookup<string, (int Year, double[] Shares)>? samples;

    /// <param name="bins">An age or a length beyond the first or last bin goes into it.</param>
    private SampleReader(
        Setting settings, string name, (string Name, Allowed Allowed) column, (int Count, string Key, Func<double, int> Of) bins,
        TunaFrame frame, StudyContext context)
    {
        (this.frame, this.context, this.name) = (frame, context, name);
        weight = settings["sample_weight"].Number(Allowed.Between(0.001, 100), 1);
        (string, int, double, double)? ReadRow(Row row)
        {
            var (fishery, year) = (frame.FisheryOf(row), row.Number("year", frame.Year));
            var (at, count) = (row.Number(column.Name, column.Allowed), row.Number("count", Allowed.NotNegative));
            return fishery is null || year is null || at is null || count is null ? null : (fishery, (int)year, at.Value, count.Value);
        }

        var kind = new RowKind<(string Fishery, int Year, double At, double Count)>(Topic.Data, ReadRow,
            (table, row, value) => Invariant($"{name} of {value.Fishery}, {value.Year}, {column.Name} {value.At}{table.Qualifiers(row)}"),
            "count");
        var table = settings[name].IsSet ? Table.Open(settings[name], context, "fishery", "year", column.Name, "count") : null;
        isFaulty = !frame.IsSound || (settings[name].IsSet && table is null);
        if (table?.Chosen(kind, frame.Key, $"samples of {name}") is { } rows)
        {
            samples = context.Once($"{table.Key}\n{frame.Key}\n{bins.Key}", () => rows.Select(row => row.Value).Where(row => row.Count > 0)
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
        new(settings, "ages", ("age", Allowed.Whole(0, 200)), (frame.PlusGroup + 1, "", age => (int)age), frame, context);

    public static SampleReader OfLengths(Setting settings, LengthBins? bins, TunaFrame frame, StudyContext context) => new(
        settings, "lengths", ("length_cm", Allowed.Between(0, 1000)),
        (bins?.Count ?? 1, Invariant($"{bins?.First} {bins?.Width} {bins?.Count}"),
            length => bins is null ? 0 : (int)Math.Floor(((length - bins.First) / bins.Width) + 0.5)),
        frame, context);

    /// <param name="size">A number or a table. Where it is not set, the fishery's samples are not fitted.</param>
    public Sample[] Of(string fishery, Setting size)
    {
        if (!size.IsSet)
        {
            return [];
        }

        var years = samples?[fishery].ToList() ?? [];
        size.Check(years.Count > 0 || isFaulty,
            () => samples is null ? $"no table of {name} is given" : $"the table of {name} has no fish of {fishery}");
        var sizeIn = Forms.NamesTable(size) ? ReadSizes(size, fishery) : Constant(size.Number(Size));
        return [.. years.Select(sample => new Sample(sample.Year, weight * sizeIn(sample.Year), sample.Shares))];
    }

    private static Func<int, double> Constant(double size) => _ => size;

    private Func<int, double> ReadSizes(Setting setting, string fishery)
    {
        var kind = new RowKind<(string Fishery, int Year, double Size)>(Topic.Data,
            row => (frame.FisheryOf(row), row.Number("year", frame.Year), row.Number("sample_size", Size))
                is ({ } named, { } year, { } size) ? (named, (int)year, size) : null,
            (table, row, value) => Invariant($"sample size of {value.Fishery}, {value.Year}{table.Qualifiers(row)}"), "sample_size");
        var rows = Table.Open(setting, context, "fishery", "year", "sample_size")?.Chosen(kind, frame.Key, $"sample sizes of {name}");
        var sizes = rows?.Where(row => row.Value.Fishery == fishery).ToDictionary(row => row.Value.Year, row => row.Value.Size);
        return year =>
        {
            setting.Check(sizes?.ContainsKey(year) != false, () => Invariant($"the table has no row for {fishery} in {year}"));
            return sizes?.GetValueOrDefault(year, 1) ?? 1;
        };
    }
}
