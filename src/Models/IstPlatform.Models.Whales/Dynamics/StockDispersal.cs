using System.Runtime.CompilerServices;
using IstPlatform.Numerics.Differentiation;

namespace IstPlatform.Models.Whales.Dynamics;

/// <summary>Dispersal: the yearly chances of moving for good between two stocks, D from the first and D' from the second.</summary>
/// <remarks>Equations B.1b and F2 to F4 of the North Pacific minke trials' specification.</remarks>
internal readonly record struct StockDispersal<T>(int First, int Second, T FromFirst, T FromSecond)
    where T : struct, IReal<T>
{
    /// <summary>
    /// The flows balance at the pristine sizes, D K = D' K', and neither is more than the smaller stock:
    /// <code>  weighted: rate = (D K + D' K') / (K + K')        plain: rate = (D + D') / 2</code>
    /// </summary>
    public static StockDispersal<T> Of(Dispersal dispersal, T first, T second)
    {
        var flow = dispersal.Mean == DispersalMean.Weighted
            ? 0.5 * dispersal.Rate * (first + second)
            : 2 * dispersal.Rate * (first * second / (first + second));
        var smaller = first.Value < second.Value ? first : second;
        flow = flow.Value > smaller.Value ? smaller : flow;
        return new StockDispersal<T>(dispersal.First, dispersal.Second, flow / first, flow / second);
    }

    /// <summary>X = (1 - D) X + D' X' for each sex and age, and the reverse.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Move(T[] cells, int cellsPerStock)
    {
        var first = cells.AsSpan(First * cellsPerStock, cellsPerStock);
        var second = cells.AsSpan(Second * cellsPerStock, cellsPerStock);
        for (var i = 0; i < first.Length; i++)
        {
            var net = (FromFirst * first[i]) - (FromSecond * second[i]);
            first[i] -= net;
            second[i] += net;
        }
    }
}
