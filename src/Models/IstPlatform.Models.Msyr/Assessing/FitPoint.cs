using System.Runtime.CompilerServices;

namespace IstPlatform.Models.Msyr.Assessing;

/// <summary>The coordinates of the search, from the innermost level to the outermost. Each is a bit of <see cref="Bounded"/>.</summary>
internal static class Axis
{
    public const int LogCapacity = 0;
    public const int GrowthRate = 1;
    public const int LogShare = 2;
    public const int Count = 3;
}

/// <summary>One number for each <see cref="Axis"/>.</summary>
[InlineArray(Axis.Count)]
internal struct ByAxis<T>
{
    private T element;
}

/// <summary>Values of the parameters, with the sum of squares there and its shape near by.</summary>
internal struct FitPoint
{
    public ByAxis<double> At;
    public double SumOfSquares;

    /// <summary>Half the gradient of the sum of squares.</summary>
    public ByAxis<double> Slope;

    /// <summary>The upper triangle of JᵀJ, the Gauss-Newton stand-in for half its second derivatives.</summary>
    public ByAxis<ByAxis<double>> Curvature;

    public Bounded OnBound;
    public bool SeveralMinima;

    /// <summary>
    /// Lets an inner parameter follow its minimum as the outer ones move. Their slopes and curvatures become those of the profile:
    /// the Schur complement, g[i] - H[k,i] g[k] / H[k,k] and H[i,j] - H[k,i] H[k,j] / H[k,k].
    /// </summary>
    public void Profile(int axis)
    {
        if (!(Curvature[axis][axis] > 0))
        {
            return;
        }

        for (var i = axis + 1; i < Axis.Count; i++)
        {
            var pull = Curvature[axis][i] / Curvature[axis][axis];
            Slope[i] -= pull * Slope[axis];
            for (var j = i; j < Axis.Count; j++)
            {
                Curvature[i][j] -= pull * Curvature[axis][j];
            }
        }
    }
}
