using IstPlatform.Procedures;

namespace IstPlatform.Models.Tuna.Projecting;

/// <summary>One fishery's samples of ages or lengths, as numbers of fish. It begins with the real ones.</summary>
internal sealed class SampleTable(Stock stock, Fishery fishery, DataKind kind)
{
    private readonly List<(int Year, double[] Counts)> rows =
    [
        .. (kind == DataKind.Ages ? fishery.Ages : fishery.Lengths)
            .Select(sample => (sample.Year, Array.ConvertAll(sample.Shares, share => share * sample.Size))),
    ];

    private readonly List<double[]> told = [];

    /// <summary>
    /// Cohort slicing: an age takes the lengths nearer to its mean than to any other's. A bin that a cut crosses is shared in proportion.
    /// </summary>
    public static double[] Slice(double[] counts, LengthBins bins, double[] meanLengths)
    {
        var (ages, age) = (new double[meanLengths.Length], 0);
        for (var bin = 0; bin < counts.Length; bin++)
        {
            var (from, end) = (bins.First + ((bin - 0.5) * bins.Width), bins.First + ((bin + 0.5) * bins.Width));
            while (age < ages.Length - 1 && (meanLengths[age] + meanLengths[age + 1]) / 2 is var cut && cut < end)
            {
                ages[age++] += counts[bin] * Math.Max(0, cut - from) / bins.Width;
                from = Math.Max(from, cut);
            }

            ages[age] += counts[bin] * (end - from) / bins.Width;
        }

        return ages;
    }

    public void Add(int year, double[] counts) => rows.Add((year, counts));

    public CompositionTable Through(int year)
    {
        told.AddRange(rows[told.Count..].Select(row =>
            kind == DataKind.SlicedAges ? Slice(row.Counts, stock.Bins!, stock.SizeIn(row.Year, fishery.Season).Length) : row.Counts));
        var known = rows.Zip(told, (row, counts) => (row.Year, Counts: counts)).Where(row => row.Year <= year).ToList();
        var name = kind switch { DataKind.Ages => "ages", DataKind.Lengths => "lengths", _ => "sliced_ages" };
        var bins = kind == DataKind.Lengths ? stock.Bins!.Centres : [.. Enumerable.Range(0, stock.Ages).Select(age => (double)age)];
        return new CompositionTable(name, fishery.Name, bins, [.. known.Select(row => row.Year)], [.. known.Select(row => row.Counts)]);
    }
}
