using System.Runtime.CompilerServices;
using IstPlatform.Numerics.Differentiation;
using static IstPlatform.Models.Whales.Dynamics.AgeVectors;

namespace IstPlatform.Models.Whales.Dynamics;

/// <summary>Dispersal: for each pair of stocks, the yearly chances of moving for good, D from the first and D' from the second.</summary>
/// <remarks>Equations B.1b and F2 to F4 of the North Pacific minke trials' specification. The limit on the flows is ours.</remarks>
internal sealed class StockDispersal<T>
    where T : struct, IReal<T>
{
    private readonly int ages;
    private readonly int[] all;

    /// <summary>By pair, sex and age: the animals that the first stock loses to the second.</summary>
    private readonly Cells<T> net;

    /// <summary>
    /// The flows balance at the pristine sizes, D K = D' K':
    /// <code>  weighted: rate = (D K + D' K') / (K + K')        plain: rate = (D + D') / 2</code>
    /// Where a stock's flows would sum to more than itself, each is cut in proportion.
    /// </summary>
    public StockDispersal(Dispersal[] pairs, ReadOnlySpan<T> sizes, Func<string, T> parameter, int ages, Workspace workspace)
    {
        var (flows, leaving) = (new T[pairs.Length], new T[sizes.Length]);
        for (var i = 0; i < pairs.Length; i++)
        {
            var (first, second, rate) = (sizes[pairs[i].First], sizes[pairs[i].Second], pairs[i].Rate.In(parameter));
            flows[i] = rate * (pairs[i].Mean == DispersalMean.Weighted ? 0.5 * (first + second) : 2 * (first * second / (first + second)));
            leaving[pairs[i].First] += flows[i] / first;
            leaving[pairs[i].Second] += flows[i] / second;
        }

        all = [.. Enumerable.Range(0, pairs.Length)];
        (this.ages, net, Pairs) = (ages, workspace.Cells<T>(pairs.Length * Layout.Sexes * ages), new Exchange[pairs.Length]);
        for (var i = 0; i < pairs.Length; i++)
        {
            var (first, second) = (pairs[i].First, pairs[i].Second);
            var flow = flows[i] / (leaving[first] - leaving[second]).IfAbove(0, leaving[first], leaving[second]).AtLeast(1);
            Pairs[i] = new Exchange(first, second, flow / sizes[first], flow / sizes[second]);
        }
    }

    public Exchange[] Pairs { get; }

    /// <summary>X = X - Σ (D X - D' X') for each sex and age. All pairs exchange at once, from the numbers before any has moved.</summary>
    /// <param name="from">There are none below this age.</param>
    /// <param name="pairs">The indexes of those between which there are any animals to move; null for all.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Move(Cells<T> cells, int from, int[]? pairs = null)
    {
        foreach (var i in pairs ??= all)
        {
            for (var sex = 0; sex < Layout.Sexes; sex++)
            {
                Flow(Pairs[i], Of(cells, Pairs[i].First, sex, from), Of(cells, Pairs[i].Second, sex, from), Of(net, i, sex, from));
            }
        }

        foreach (var i in pairs)
        {
            for (var sex = 0; sex < Layout.Sexes; sex++)
            {
                Transfer(Of(net, i, sex, from), Of(cells, Pairs[i].First, sex, from), Of(cells, Pairs[i].Second, sex, from));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Flow(in Exchange pair, ReadOnlySpan<T> first, ReadOnlySpan<T> second, Span<T> lost)
    {
        var (there, back, age) = (pair.FromFirst, pair.FromSecond, 0);
        for (; typeof(T) == typeof(Real) && age + Width <= lost.Length; age += Width)
        {
            Store((there.Value * Load(first, age)) - (back.Value * Load(second, age)), lost, age);
        }

        for (; age < lost.Length; age++)
        {
            lost[age] = (there * first[age]) - (back * second[age]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Transfer(ReadOnlySpan<T> lost, Span<T> first, Span<T> second)
    {
        var age = 0;
        for (; typeof(T) == typeof(Real) && age + Width <= lost.Length; age += Width)
        {
            Store(Load<T>(first, age) - Load(lost, age), first, age);
            Store(Load<T>(second, age) + Load(lost, age), second, age);
        }

        for (; age < lost.Length; age++)
        {
            first[age] -= lost[age];
            second[age] += lost[age];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<T> Of(Cells<T> cells, int index, int sex, int from) =>
        cells.AsSpan((((index * Layout.Sexes) + sex) * ages) + from, ages - from);

    internal readonly record struct Exchange(int First, int Second, T FromFirst, T FromSecond);
}
