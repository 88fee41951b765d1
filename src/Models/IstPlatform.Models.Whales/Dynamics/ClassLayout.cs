using System.Collections.Concurrent;
using IstPlatform.Models.Whales.Mixing;

namespace IstPlatform.Models.Whales.Dynamics;

/// <summary>A selectivity, split into the parts of each age that are spread as juveniles and as adults.</summary>
internal sealed record StageSelectivity(int Index, double[] Selectivity, AgeWeights Juvenile, AgeWeights Adult);

/// <summary>A weight for each age, without the zeros at either end.</summary>
internal readonly record struct AgeWeights(int From, double[] Weights)
{
    public static AgeWeights Of(double[] byAge)
    {
        var from = Math.Max(0, Array.FindIndex(byAge, weight => weight != 0));
        return new AgeWeights(from, byAge[from..(Array.FindLastIndex(byAge, weight => weight != 0) + 1)]);
    }
}

/// <summary>Where, when and at which ages animals are met: a weight for each month and sub-area that counts.</summary>
/// <param name="Stocks">Those that are ever there.</param>
internal sealed record Coverage(StageSelectivity Profile, int[] Stocks, (int Month, int SubArea, double Weight)[] Cells);

/// <summary>
/// What all replicates share of a <see cref="ClassMixing"/>. Equal entries and equal rows are listed, and so evaluated, once.
/// </summary>
/// <remarks>A class is a sex and a stage. A slot is a stock, a class and a month, in that order, and holds one row of a matrix.</remarks>
internal sealed class ClassLayout
{
    public const int Juvenile = 0;
    public const int Adult = 1;
    public const int Classes = 4;

    private readonly ConcurrentDictionary<(double[], double[], int[]?), Coverage> coverages = new();

    /// <param name="selectivities">Every one that will be used.</param>
    public ClassLayout(ClassMixing mixing, IEnumerable<double[]> selectivities, int ages)
    {
        Mixing = mixing;
        var entries = new OrderedDictionary<string, Expression>();
        var rows = new OrderedDictionary<string, (int SubArea, int Entry)[]>();
        RowOf = [.. mixing.Stocks.Select(stock => stock.Matrices.Select(matrix =>
            matrix.Juveniles.Concat(matrix.AdultFemales).Concat(matrix.Juveniles)
                .Concat(matrix.AdultMales).Select(Row).ToArray()).ToArray())];
        (Entries, Rows) = ([.. entries.Values], [.. rows.Values]);
        Range = [.. RowOf.Select(matrices => matrices.SelectMany(slots => slots).Distinct()
            .SelectMany(row => Rows[row], (_, each) => each.SubArea).Distinct().Order().ToArray())];

        var profiles = new List<StageSelectivity>();
        foreach (var selectivity in selectivities.Where(each => !profiles.Exists(known => known.Selectivity.SequenceEqual(each))))
        {
            double[] adult = [.. selectivity.Take(ages).Select((share, age) => share * mixing.AdultWeight(age))];
            double[] juvenile = [.. adult.Select((share, age) => selectivity[age] - share)];
            profiles.Add(new StageSelectivity(profiles.Count, selectivity, AgeWeights.Of(juvenile), AgeWeights.Of(adult)));
        }

        Profiles = [.. profiles];

        int Row(string[] texts)
        {
            var key = string.Join(';', texts);
            if (!rows.ContainsKey(key))
            {
                rows[key] = [.. texts.Select((text, k) => (k, Entry(text))).Where(each => !entries.GetAt(each.Item2).Value.IsZero)];
            }

            return rows.IndexOf(key);
        }

        int Entry(string text)
        {
            entries.TryAdd(text, Expression.Parse(text), out var index);
            return index;
        }
    }

    public ClassMixing Mixing { get; }

    public int SlotsPerStock => Classes * Mixing.Months;

    public Expression[] Entries { get; }

    /// <summary>Each row's entries that are not zero.</summary>
    public (int SubArea, int Entry)[][] Rows { get; }

    /// <summary>By stock, matrix and the stock's slot.</summary>
    public int[][][] RowOf { get; }

    /// <summary>The sub-areas that each stock ever visits.</summary>
    public int[][] Range { get; }

    public StageSelectivity[] Profiles { get; }

    public static int Class(int sex, int stage) => (2 * sex) + stage;

    /// <summary>It is remembered by the identity of its arguments, which must therefore live as long as the layout.</summary>
    /// <param name="months">Their mean is taken; null for the whole season.</param>
    public Coverage Coverage(double[] area, double[] selectivity, int[]? months) =>
        coverages.GetOrAdd((area, selectivity, months), static (key, self) => self.Describe(key.Item1, key.Item2, key.Item3), this);

    private Coverage Describe(double[] area, double[] selectivity, int[]? months)
    {
        months ??= [.. Enumerable.Range(0, Mixing.Months)];
        bool Visits(int[] slots) => slots.Where((_, slot) => months.Contains(slot % Mixing.Months))
            .Any(row => Rows[row].Any(each => area[each.SubArea] > 0));
        var places = Enumerable.Range(0, area.Length).Where(k => area[k] > 0);
        return new Coverage(
            Profiles.First(profile => profile.Selectivity.SequenceEqual(selectivity)),
            [.. Enumerable.Range(0, RowOf.Length).Where(stock => RowOf[stock].Any(Visits))],
            [.. months.SelectMany(_ => places, (month, k) => (month, k, area[k] / months.Length))]);
    }
}
