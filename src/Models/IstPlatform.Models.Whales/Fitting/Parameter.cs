using IstPlatform.Numerics;
using IstPlatform.Numerics.Differentiation;

namespace IstPlatform.Models.Whales.Fitting;

/// <summary>A parameter and its bounds; it is fixed where they are equal.</summary>
/// <remarks>The search moves the logarithm of one that must be positive, and any other in units of its range.</remarks>
public sealed record Parameter(string Name, double Start, double Min, double Max)
{
    public bool IsFree => Min < Max;

    internal double ToSearch(double value) => Min > 0 ? PortableMath.Log(value) : value / (Max - Min);

    internal T FromSearch<T>(T x)
        where T : struct, IReal<T> => Min > 0 ? x.Exp() : (Max - Min) * x;
}
