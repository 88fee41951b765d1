using IstPlatform.Models.Whales.Mixing;
using IstPlatform.Numerics.Differentiation;

namespace IstPlatform.Models.Whales.Dynamics;

/// <summary>The mixing matrices at some parameter values: V, the share of each stock and age that is in each sub-area.</summary>
/// <remarks>Section E of the Bryde's trials' specification; its equation D.3 is an example of mixing by age.</remarks>
internal sealed class MixingMatrices<T>
    where T : struct, IReal<T>
{
    private readonly Layout layout;
    private readonly Workspace workspace;

    /// <summary>By matrix, stock, age (one entry where age makes no difference) and sub-area.</summary>
    private readonly T[][][][] shares;

    public MixingMatrices(Layout layout, Func<string, T> parameter, Workspace workspace)
    {
        (this.layout, this.workspace) = (layout, workspace);
        var age = 0;
        Func<string, T> valueOf = name => name == Expression.Age ? age : parameter(name);
        shares = Array.ConvertAll(layout.Entries, matrix => Array.ConvertAll(matrix, row =>
        {
            var byAge = new T[layout.MixingVariesWithAge ? layout.Ages : 1][];
            for (age = 0; age < byAge.Length; age++)
            {
                byAge[age] = Scaled(row, valueOf);
            }

            return byAge;
        }));
    }

    /// <summary>The animals that a hunt or a survey of an area meets.</summary>
    /// <param name="area">The share of each sub-area that the area covers.</param>
    public AgeExposure<T> Exposure(double[] area, double[] selectivity)
    {
        var stocks = layout.Visitors(area);
        var byMatrix = new T[shares.Length][];
        for (var m = 0; m < shares.Length; m++)
        {
            byMatrix[m] = workspace.Zeros<T>(layout.Stocks * layout.Ages);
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

        var youngest = Math.Clamp(Array.FindIndex(selectivity, s => s > 0), 0, layout.Ages - 1);
        return new AgeExposure<T>(stocks, layout.Ages, youngest, byMatrix, workspace);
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

    private T[] Scaled(Expression[] row, Func<string, T> valueOf)
    {
        var entries = workspace.Zeros<T>(row.Length);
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
