using CsCheck;
using IstPlatform.Numerics.Differentiation;
using IstPlatform.Numerics.Optimisation;

namespace IstPlatform.Numerics.Tests;

public sealed class BoundedGaussNewtonTests
{
    private static readonly Gen<double[]> Starts = Gen.Double[-3, 3].Array[2];

    [Fact]
    public void It_follows_a_narrow_valley_that_bends()
    {
        // Rosenbrock's function, with a valley a hundred times narrower than his.
        var valley = new Objective((x, y) => [Term.Square(1000 * (y - (x * x))), Term.Square(1 - x)]);
        foreach (var start in Seeded.Draw(Starts, 50))
        {
            var minimum = new BoundedGaussNewton(valley, [-5, -5], [5, 20]).Minimise(start, 300);

            Assert.True(minimum.Converged);
            Assert.All(minimum.Point, x => Assert.Equal(1, x, 1e-3));
        }
    }

    [Fact]
    public void It_slides_along_a_curved_wall_to_the_nearest_point_within_it()
    {
        // The point of the unit disc that is nearest to (2, 1) is that point over √5.
        var disc = new Objective((x, y) => [Term.Square(x - 2), Term.Square(y - 1), Term.Wall(1e4 * ((x * x) + (y * y) - 1))]);
        foreach (var start in Seeded.Draw(Starts, 50))
        {
            var minimum = new BoundedGaussNewton(disc, [-5, -5], [5, 5]).Minimise(start, 60);

            Assert.True(minimum.Converged);
            Assert.Equal(2 / Math.Sqrt(5), minimum.Point[0], 1e-4);
            Assert.Equal(1 / Math.Sqrt(5), minimum.Point[1], 1e-4);
        }
    }

    [Fact]
    public void A_minimum_beyond_a_bound_ends_exactly_on_it()
    {
        // With x held at 0.7, (y - x)² + (y - 1)² is least at y = 0.85.
        var bowl = new Objective((x, y) => [Term.Square(x - 3), Term.Square(y - x), Term.Square(y - 1)]);
        foreach (var start in Seeded.Draw(Starts, 50))
        {
            var minimum = new BoundedGaussNewton(bowl, [-5, -5], [0.7, 5]).Minimise(start, 60);

            Assert.Equal((true, 0.7), (minimum.Converged, minimum.Point[0]));
            Assert.Equal(0.85, minimum.Point[1], 1e-4);
        }
    }

    [Fact]
    public void An_objective_that_is_no_number_ends_without_converging()
    {
        var broken = new Objective((x, y) => [Term.Square(x * double.NaN), Term.Square(y)]);

        Assert.False(new BoundedGaussNewton(broken, [-5, -5], [5, 5]).Minimise([1, 1], 60).Converged);
    }

    [Fact]
    public void It_learns_the_curvature_that_large_residuals_add()
    {
        // Σ r² / 2 for r = (x + 1, 0.9 x² + x - 1, y + 1, -3 y² + y - 1) is least at (0, 0). There Gauss-Newton sees a curvature of 2
        // in both variables, but the true ones are 0.2 and 8. Its plain steps would crawl in x, and be thrown back and forth in y.
        var uneven = new Objective((x, y) =>
            [Term.Square(x + 1), Term.Square((0.9 * (x * x)) + x - 1), Term.Square(y + 1), Term.Square(y - (3 * (y * y)) - 1)]);
        foreach (var start in Seeded.Draw(Gen.Double[0, 1].Array[2], 50))
        {
            var minimum = new BoundedGaussNewton(uneven, [-5, -5], [5, 5]).Minimise(start, 20);
            Assert.True(minimum.Converged);
            Assert.Equal(2, minimum.Value, 1e-6);
        }
    }

    [Fact]
    public void A_caller_can_end_a_search_before_it_converges()
    {
        // The objective is x² / 2, so g = x and G + I = 2. No step is longer than 1, and one of that length promises a fall of x - 1.
        var (bowl, seen) = (new Objective((x, y) => [Term.Square(x), Term.Square(y)]), new List<(double Value, double Fall)>());
        var search = new BoundedGaussNewton(bowl, [-5, -5], [5, 5])
        {
            EndsEarly = (value, fall) =>
            {
                seen.Add((value, fall));
                return value < 3;
            },
        };
        var minimum = search.Minimise([4, 0], 60);
        Assert.Equal([(8, 3), (4.5, 2), (2, 1)], seen.Select(each => (each.Value, Math.Round(each.Fall, 9))));
        Assert.Equal((false, 2, 2.0), (minimum.Converged, minimum.Iterations, minimum.Point[0]));
    }

    private sealed class Objective(Func<Dual, Dual, Term<Dual>[]> of) : IObjective
    {
        public void Evaluate(ReadOnlySpan<Dual> point, List<Term<Dual>> terms) => terms.AddRange(of(point[0], point[1]));
    }
}
