using System.Runtime.CompilerServices;
using IstPlatform.Numerics;
using IstPlatform.Procedures;

namespace IstPlatform.Models.Tuna.Projecting;

/// <summary>One fishery's samples of ages or lengths, past and simulated, as numbers of fish.</summary>
internal sealed class CatchSamples
{
    private static readonly ConditionalWeakTable<SizeAtAge, double[][]> Keys = [];

    private readonly Outset outset;
    private readonly DataKind kind;
    private readonly Fishery fishery;
    private readonly RandomStream noise;
    private readonly int size;
    private readonly List<(int Year, double[] Counts)> rows = [];

    public CatchSamples(Outset outset, int place, DataKind kind, long seed, int replicate)
    {
        (this.outset, this.kind, Fishery, fishery) = (outset, kind, place, outset.Model.Fisheries[place]);

        // Sliced ages come from the very lengths that a procedure may also be given.
        noise = new RandomStream(seed, kind == DataKind.Ages ? "sample of ages" : "sample of lengths", replicate, fishery.Name);
        var past = kind == DataKind.Ages ? fishery.Ages : fishery.Lengths;
        size = (int)Math.Max(1, Math.Round(past.Sum(sample => sample.Size) / past.Length));
        Array.ForEach(past, sample => Add(sample.Year, Array.ConvertAll(sample.Shares, share => share * sample.Size)));
    }

    public int Fishery { get; }

    private Stock Stock => outset.Model.Stock;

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

    /// <summary>A multinomial sample of the mean past size or, without observation error, what such a sample expects.</summary>
    public void Take(int year, double[] numbers)
    {
        double[] byAge = [.. outset.History.Selectivities[Fishery].Zip(numbers, (selected, fish) => selected * fish)];
        var weights = kind == DataKind.Ages ? byAge : ByLength(byAge, Stock.SizeIn(year, fishery.Season));
        if (weights.Sum() is > 0 and var total)
        {
            Add(year, outset.Future.ObservationError ? Draw(weights, year) : Array.ConvertAll(weights, weight => size * weight / total));
        }
    }

    public CompositionTable Through(int year)
    {
        var known = rows.FindAll(row => row.Year <= year);
        var name = kind switch { DataKind.Ages => "ages", DataKind.Lengths => "lengths", _ => "sliced_ages" };
        var bins = kind == DataKind.Lengths ? Stock.Bins!.Centres : [.. Enumerable.Range(0, Stock.Ages).Select(age => (double)age)];
        return new CompositionTable(name, fishery.Name, bins, [.. known.Select(row => row.Year)], [.. known.Select(row => row.Counts)]);
    }

    private void Add(int year, double[] counts) =>
        rows.Add((year, kind == DataKind.SlicedAges ? Slice(counts, Stock.Bins!, Stock.SizeIn(year, fishery.Season).Length) : counts));

    private double[] ByLength(double[] byAge, SizeAtAge sizes)
    {
        var key = Keys.GetValue(sizes, _ => [.. sizes.Length.Zip(sizes.LengthSd, Stock.Bins!.Shares)]);
        var byLength = new double[Stock.Bins!.Count];
        for (var age = 0; age < byAge.Length; age++)
        {
            for (var bin = 0; bin < byLength.Length; bin++)
            {
                byLength[bin] += byAge[age] * key[age][bin];
            }
        }

        return byLength;
    }

    private double[] Draw(double[] weights, int year)
    {
        var (counts, upTo, sum) = (new double[weights.Length], new double[weights.Length], 0.0);
        for (var bin = 0; bin < weights.Length; bin++)
        {
            upTo[bin] = sum += weights[bin];
        }

        for (var fish = 0; fish < size; fish++)
        {
            var (target, bin) = (noise.Uniform(year, fish) * sum, 0);
            while (upTo[bin] < target)
            {
                bin++;
            }

            counts[bin]++;
        }

        return counts;
    }
}
