using IstPlatform.Models.Whales.Mixing;
using IstPlatform.Numerics.Differentiation;

namespace IstPlatform.Models.Whales.Dynamics;

/// <summary>The mixing matrices at some parameter values: V, the share of each stock and age that is in each sub-area.</summary>
internal sealed class Distribution<T>
    where T : struct, IReal<T>
{
    private readonly Layout layout;

    /// <summary>By matrix, stock, age (one entry where age makes no difference) and sub-area.</summary>
    private readonly T[][][][] shares;

    public Distribution(Layout layout, Func<string, T> parameter)
    {
        this.layout = layout;
        var ages = Enumerable.Range(0, layout.MixingVariesWithAge ? layout.Ages : 1);
        shares =
            [.. layout.Entries.Select(matrix => matrix.Select(row => ages.Select(age => Scaled(row, age, parameter)).ToArray()).ToArray())];
    }

    /// <summary>The animals that a hunt or a survey of an area meets.</summary>
    /// <param name="area">The share of each sub-area that the area covers.</param>
    public AgeExposure<T> Exposure(double[] area, double[] selectivity)
    {
        int[] stocks = [.. Enumerable.Range(0, layout.Stocks)
            .Where(j => layout.Entries.Any(matrix => matrix[j].Where((entry, k) => area[k] > 0 && !entry.IsZero).Any()))];
        var byMatrix = new T[shares.Length][];
        for (var m = 0; m < shares.Length; m++)
        {
            byMatrix[m] = new T[layout.Stocks * layout.Ages];
            foreach (var j in stocks)
            {
                T present = default;
                for (var age = 0; age < layout.Ages; age++)
                {
                    present = age < shares[m][j].Length ? Within(area, shares[m][j][age]) : present;
                    byMatrix[m][(j * layout.Ages) + age] = selectivity[age] * present;
                }
            }
        }

        return new AgeExposure<T>(stocks, layout.Ages, Math.Clamp(Array.FindIndex(selectivity, s => s > 0), 0, layout.Ages - 1), byMatrix);
    }

    private static T Within(double[] area, T[] bySubArea)
    {
        T sum = default;
        for (var k = 0; k < area.Length; k++)
        {
            sum += area[k] * bySubArea[k];
        }

        return sum;
    }

    private static T[] Scaled(Expression[] row, int age, Func<string, T> parameter)
    {
        T ValueOf(string name) => name == Expression.Age ? age : parameter(name);
        Func<string, T> valueOf = ValueOf;
        var entries = new T[row.Length];
        T sum = default;
        for (var k = 0; k < row.Length; k++)
        {
            sum += entries[k] = row[k].Evaluate(valueOf).AtLeast(0);
        }

        for (var k = 0; k < row.Length && sum.Value > 0; k++)
        {
            entries[k] /= sum;
        }

        return entries;
    }
}
