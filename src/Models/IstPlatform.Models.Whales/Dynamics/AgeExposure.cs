using System.Runtime.CompilerServices;
using IstPlatform.Numerics.Differentiation;

namespace IstPlatform.Models.Whales.Dynamics;

/// <summary>An exposure that is written out for each stock and age, and is the same for both sexes and in all months.</summary>
/// <param name="byMatrix">For each mixing matrix, by stock and then age.</param>
internal sealed class AgeExposure<T>(int[] stocks, int ages, int youngest, T[][] byMatrix, Workspace workspace) : Exposure<T>(stocks)
    where T : struct, IReal<T>
{
    private readonly T[] current = byMatrix.Length == 1 ? byMatrix[0] : workspace.Zeros<T>(byMatrix[0].Length);
    private double mixedAt = double.NaN;

    /// <summary>No younger age is selected.</summary>
    public int Youngest => youngest;

    public ReadOnlySpan<T> Of(int stock) => current.AsSpan(stock * ages, ages);

    /// <summary>Sets the year's mixing: x times the first matrix, plus 1 - x times the second.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override AgeExposure<T> Mixed(double x)
    {
        if (byMatrix.Length > 1 && x != mixedAt)
        {
            mixedAt = x;
            for (var i = 0; i < current.Length; i++)
            {
                current[i] = (x * byMatrix[0][i]) + ((1 - x) * byMatrix[1][i]);
            }
        }

        return this;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override T Count(Stocks<T> animals, int stock, int sex, bool recruited) =>
        Count(recruited ? animals.Recruited : animals.Unrecruited!, stock, sex);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override T Take(Stocks<T> animals, int sex, double wanted, double easeFrom, out T shortfall)
    {
        var rate = CatchEquation.ExploitationRate(wanted, Count(animals.Recruited, sex), easeFrom, out shortfall);
        foreach (var stock in Stocks)
        {
            CatchEquation.AddHarvest(animals.Harvest(stock, sex, youngest), Of(stock)[youngest..], rate);
        }

        return rate;
    }

    /// <summary>Σ V S N over the ages of one stock and sex.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.AggressiveInlining)]
    public T Count(T[] cells, int stock, int sex)
    {
        var exposed = Of(stock);
        var numbers = cells.AsSpan(((stock * Layout.Sexes) + sex) * ages, ages);
        T sum = default;
        for (var age = youngest; age < numbers.Length; age++)
        {
            sum += exposed[age] * numbers[age];
        }

        return sum;
    }

    /// <summary>Σ V S N over all stocks and ages of one sex.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.AggressiveInlining)]
    public T Count(T[] cells, int sex)
    {
        T sum = default;
        foreach (var stock in Stocks)
        {
            sum += Count(cells, stock, sex);
        }

        return sum;
    }
}
