using CsCheck;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;
using IstPlatform.Modelling.Sampling;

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

        Assert.Equal(values, StoredFit.FromBytes(StoredFit.ToBytes(fit)).Parameters.Select(each => each.Value));
        Assert.Equal(values, Canonical.FromBytes<Fit>(Canonical.ToBytes(fit)).Parameters.Select(each => each.Value));
        Assert.Equal(
            values, ProjectionBatch.FromBytes(ProjectionBatch.ToBytes([(1, projected)]))[0].Projected.Measures.Select(each => each.Value));
    }

    [Fact]
    public void Any_fit_comes_back_whole_from_its_stored_form_and_from_that_of_the_first_release()
    {
        var name = Gen.OneOf("", "K", "catch\nnot \"taken\"", "Ísland");
        var number = Gen.Long.Select(BitConverter.Int64BitsToDouble);
        var named = Gen.Select(name, number, (text, value) => new NamedValue(text, value)).Array[0, 5];
        var residuals = Gen.Select(name, name, Gen.OneOf<int?>(null, -3, 1990), number.Array[4],
            (part, scope, year, values) => new Residual(part, scope, year, values[0], values[1], values[2], values[3])).Array[0, 12];
        var values = Gen.OneOf(Gen.Int.Select(bits => BitConverter.Int32BitsToSingle(bits) + 0f), Gen.Const(float.NaN)).Array[0, 2];
        var trajectories =
            Gen.Select(name, name, Gen.Int[1, 2], values, (of, scope, first, some) => new Trajectory(of, scope, first, some));
        var fits = Gen.Select(name.Null(), named.Array[3], name.Array[0, 2], number.Array[4], Gen.Int, residuals, trajectories.Array[0, 30],
            (failure, lists, onBound, numbers, iterations, rows, series) => new Fit
            {
                Failure = failure,
                Parameters = lists[0],
                Derived = lists[1],
                ObjectiveParts = lists[2],
                OnBound = onBound,
                Objective = numbers[0],
                ProjectedGradient = numbers[1],
                Sample = iterations % 2 == 0 ? null : new SampleQuality(numbers[2], numbers[3], iterations > 0),
                Iterations = iterations,
                Residuals = rows,
                Trajectories = series,
            });

        Assert.All(Seeded.Draw(fits, 300), fit =>
        {
            var (stored, json) = (StoredFit.ToBytes(fit), Canonical.ToBytes(fit));

            Assert.Equal(json, Canonical.ToBytes(StoredFit.FromBytes(stored)));
            Assert.Equal(stored, StoredFit.ToBytes(StoredFit.FromBytes(json)));
        });
    }

    /// <summary>Otherwise a member that is added to a fit would be lost without a word.</summary>
    [Fact]
    public void The_stored_form_is_tested_with_every_member_of_a_fit() => Assert.Equal(
        "derived failure iterations objective objective_parts on_bound parameters projected_gradient residuals sample trajectories",
        string.Join(' ', Canonical.Options.GetTypeInfo(typeof(Fit)).Properties.Select(member => member.Name)));

    [Fact]
    public void A_fit_is_laid_out_as_the_manual_says()
    {
        var fit = new Fit
        {
            Objective = 1,
            ProjectedGradient = -0.0,
            Parameters = [new("K", 2)],
            Derived = [new("d", 3)],
            ObjectiveParts = [new("p", 4)],
            Residuals = [new("p", "A", 1990, 5, 6, 7, 8), new("p", "B", null, 9, 10, 11, 12)],
            Trajectories = [new("n", "A", 2000, [13, -0f]), new("n", "B", 2000, [14, 15])],
        };
        var line = """{"derived":["d"],"iterations":0,"objective_parts":["p"],"on_bound":[],"parameters":["K"],"residuals":"""u8
            + """[{"part":"p","scopes":["A","B"],"years":[1990,null]}],"trajectories":"""u8
            + """[{"first_year":2000,"name":"n","scopes":["A","B"],"years":2}]}"""u8;
        double[] doubles = [1, 0, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12];
        float[] floats = [13, 0, 14, 15];

        Assert.Equal(
            [.. line, (byte)'\n', .. doubles.SelectMany(BitConverter.GetBytes), .. floats.SelectMany(BitConverter.GetBytes)],
            StoredFit.ToBytes(fit));
    }
}
