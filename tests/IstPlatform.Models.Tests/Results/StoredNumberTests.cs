using CsCheck;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;

namespace IstPlatform.Models.Tests.Results;

/// <summary>A bundle carries the stored bytes as they are, so these are the only places where a number could lose a bit.</summary>
public class StoredNumberTests
{
    [Fact]
    public void Every_double_comes_back_from_a_stored_fit_and_a_stored_projection()
    {
        double[] values =
        [
            0, 0.1 + 0.2, double.Epsilon, double.MaxValue, double.MinValue, double.PositiveInfinity, double.NegativeInfinity, double.NaN,
            .. Seeded.Draw(Gen.Long, 2000).Select(BitConverter.Int64BitsToDouble),
        ];
        var fit = new Fit { Parameters = [.. values.Select(value => new NamedValue("x", value))] };
        var projected = new Projected { Measures = [.. values.Select((value, i) => new Measure("x", $"{i}", value))] };

        Assert.Equal(values, Canonical.FromBytes<Fit>(Canonical.ToBytes(fit)).Parameters.Select(each => each.Value));
        Assert.Equal(
            values, ProjectionBatch.FromBytes(ProjectionBatch.ToBytes([(1, projected)]))[0].Projected.Measures.Select(each => each.Value));
    }
}
