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

    /// <summary>Adds F V S to the year's harvest, and returns how many of those animals earlier catches of the year have taken.</summary>
    public abstract T Harvest(Stocks<T> animals, int sex, in T rate);
}

/// <summary>The exposure of animals that mix by class. Their <see cref="ClassNumbers{T}"/> know the year's matrices.</summary>
internal sealed class ClassExposure<T>(Footprint footprint) : Exposure<T>(footprint.Stocks)
    where T : struct, IReal<T>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override T Count(Stocks<T> animals, int stock, int sex, bool recruited) =>
        animals.ByClass!.Count(footprint, stock, sex, recruited);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override T Harvest(Stocks<T> animals, int sex, in T rate) => animals.ByClass!.Harvest(footprint, sex, rate);
}
