using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using IstPlatform.Numerics.Linear;
using IstPlatform.Numerics.Quadrature;
using Lanes = System.Runtime.Intrinsics.Vector512<float>;

namespace IstPlatform.Models.Whales.Procedures.Cla.Trial;

/// <summary>Sixteen nodes of a Gauss rule in s, where μ = μmin + (μmax - μmin) s².</summary>
/// <param name="Position">s².</param>
/// <param name="Weight">The Gauss weight times 2s.</param>
/// <param name="LastPolynomial">The Legendre polynomial of the highest degree that the whole rule resolves.</param>
/// <param name="NextToLastPolynomial">The one of the degree below.</param>
internal sealed record ProductivityRule(Lanes Position, Lanes Weight, Lanes LastPolynomial, Lanes NextToLastPolynomial)
{
    public const int MostBands = 6;

    private static readonly ProductivityRule[]?[] Rules = new ProductivityRule[MostBands + 1][];

    /// <summary>The rule with 16 nodes for each band.</summary>
    public static ProductivityRule[] For(int bands) => Rules[bands] ??= Build(bands);

    /// <summary>μ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Lanes Productivity(ClaSettings settings) =>
        SingleLanes.All((float)settings.ProductivityMin) + (Position * (float)(settings.ProductivityMax - settings.ProductivityMin));

    private static ProductivityRule[] Build(int bands)
    {
        var points = bands * SingleLanes.Width;
        return
        [
            .. GaussLegendre.Rule(points).Chunk(SingleLanes.Width).Select(band => new ProductivityRule(
                ToLanes(band.Select(point => point.Node * point.Node)),
                ToLanes(band.Select(point => 2 * point.Node * point.Weight)),
                ToLanes(band.Select(point => GaussLegendre.Polynomial(points - 1, (2 * point.Node) - 1).Value)),
                ToLanes(band.Select(point => GaussLegendre.Polynomial(points - 1, (2 * point.Node) - 1).Previous)))),
        ];
    }

    private static Lanes ToLanes(IEnumerable<double> values) => Vector512.Create(values.Select(value => (float)value).ToArray());
}
