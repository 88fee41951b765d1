using System.Runtime.CompilerServices;
using IstPlatform.Numerics.Differentiation;

namespace IstPlatform.Models.Whales.Dynamics;

/// <summary>V · S: the share of each stock, sex and age that is in an area and is selected there.</summary>
internal abstract class Exposure<T>(int[] stocks)
    where T : struct, IReal<T>
{
    /// <summary>The stocks that ever visit the area.</summary>
    public int[] Stocks => stocks;

    /// <summary>Sets the year's blend of two matrices, where there is one.</summary>
    public virtual Exposure<T> Mixed(double x) => this;

    /// <summary>Σ V S N over the ages of one stock and sex, for the recruited animals or for the others.</summary>
    public abstract T Count(Stocks<T> animals, int stock, int sex, bool recruited);

    /// <summary>
    /// Shares a catch of one sex among stocks and ages: adds F V S to the year's harvest, and returns F (<see cref="CatchEquation"/>).
    /// Nothing is removed before <see cref="Stocks{T}.Advance"/>, so all catches of a year see the same numbers.
    /// </summary>
    /// <param name="wanted">Above 0.</param>
    /// <param name="shortfall">The part of the catch that is not taken.</param>
    public abstract T Take(Stocks<T> animals, int sex, double wanted, double easeFrom, out T shortfall);
}

/// <summary>The exposure of animals that mix by class. Their <see cref="ClassNumbers{T}"/> know the year's matrices.</summary>
internal sealed class ClassExposure<T>(Coverage coverage) : Exposure<T>(coverage.Stocks)
    where T : struct, IReal<T>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override T Count(Stocks<T> animals, int stock, int sex, bool recruited) =>
        animals.ByClass!.Count(coverage, stock, sex, recruited);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override T Take(Stocks<T> animals, int sex, double wanted, double easeFrom, out T shortfall) =>
        animals.ByClass!.Take(coverage, sex, wanted, easeFrom, out shortfall);
}
