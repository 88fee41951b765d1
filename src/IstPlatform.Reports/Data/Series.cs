using IstPlatform.Modelling.Results;

namespace IstPlatform.Reports.Data;

/// <summary>One trajectory of one scope over many replicates, with its percentiles in each year.</summary>
/// <param name="Counts">How many replicates have a value in each year.</param>
public sealed record Series(string Name, string Scope, int FirstYear, double[] P05, double[] Median, double[] P95, int[] Counts)
{
    public IReadOnlyList<(int Replicate, Trajectory Path)> Replicates { get; init; } = [];

    public double[] Years => field ??= [.. Enumerable.Range(FirstYear, Median.Length).Select(year => (double)year)];

    public bool IsZero => !P05.Concat(P95).Any(value => value != 0 && !double.IsNaN(value));

    public static Series[] Summarise(IEnumerable<(int Replicate, Trajectory[] Trajectories)> replicates) =>
    [
        .. replicates.SelectMany(each => each.Trajectories, (each, path) => (each.Replicate, Path: path))
            .GroupBy(each => (each.Path.Name, each.Path.Scope)).Select(group => Of([.. group])),
    ];

    public static Series Of(List<(int Replicate, Trajectory Path)> replicates)
    {
        var first = replicates.Min(each => each.Path.FirstYear);
        var years = replicates.Max(each => each.Path.FirstYear + each.Path.Values.Length) - first;
        var (name, scope, _, _) = replicates[0].Path;
        var series = new Series(name, scope, first, new double[years], new double[years], new double[years], new int[years]);
        var values = new double[replicates.Count];
        for (var t = 0; t < years; t++)
        {
            var count = 0;
            foreach (var (_, path) in replicates)
            {
                values[count] = ValueIn(path, first + t);
                count += double.IsNaN(values[count]) ? 0 : 1;
            }

            (series.P05[t], series.Median[t], series.P95[t]) = Spread.OfUnsorted(values.AsSpan(0, count));
            series.Counts[t] = count;
        }

        return series with { Replicates = replicates };
    }

    /// <summary>The values that this series and another have in one year, for each of its first replicates that both have.</summary>
    public IEnumerable<(double X, double Y)> Against(Series other, int year, int most) => Replicates.Take(most)
        .Join(other.Replicates, x => x.Replicate, y => y.Replicate, (x, y) => (ValueIn(x.Path, year), ValueIn(y.Path, year)));

    /// <summary>NaN outside its years.</summary>
    public static double ValueIn(Trajectory path, int year) =>
        (uint)(year - path.FirstYear) < path.Values.Length ? path.Values[year - path.FirstYear] : double.NaN;

    public double MedianIn(int year) => (uint)(year - FirstYear) < Median.Length ? Median[year - FirstYear] : double.NaN;
}
