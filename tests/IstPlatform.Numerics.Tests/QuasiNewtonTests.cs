using IstPlatform.Numerics.Linear;
using IstPlatform.Numerics.Optimisation;

namespace IstPlatform.Numerics.Tests;

public sealed class QuasiNewtonTests
{
    private static Formula Rosenbrock(int size) => new(size, x =>
    {
        var (head, tail) = (x.Pick(Enumerable.Range(0, size - 1)), x.Pick(Enumerable.Range(1, size - 1)));
        return (100 * (tail - (head * head)).SumOfSquares()) + (1 - head).SumOfSquares();
    });

    [Fact]
    public void It_finds_the_bottom_of_Rosenbrocks_valley()
    {
        var minimum = QuasiNewton.Minimise(Rosenbrock(20), new double[20], 1000);
        Assert.True(minimum.Converged);
        Assert.All(minimum.Point, x => Assert.Equal(1, x, 1e-3));
    }

    [Fact]
    public void A_search_that_runs_out_of_iterations_says_so() =>
        Assert.False(QuasiNewton.Minimise(Rosenbrock(20), new double[20], 5).Converged);

    [Fact]
    public void A_function_with_no_value_does_not_converge() =>
        Assert.False(QuasiNewton.Minimise(new Formula(1, x => x.Log()), [-1], 100).Converged);

    [Fact]
    public void A_minimum_beyond_a_bound_ends_on_it()
    {
        FreeParameter[] free = [new(0, -2, 0.5), new(1, double.NegativeInfinity, double.PositiveInfinity)];
        var coordinates = new FoldedCoordinates(Rosenbrock(2), free, [-1.2, 1]);
        var minimum = QuasiNewton.Minimise(coordinates, coordinates.Start, 1000);
        Assert.True(minimum.Converged);
        Assert.Equal(0.5, coordinates.Arguments(minimum.Point)[0], 1e-7);
        Assert.Equal(0.25, coordinates.Arguments(minimum.Point)[1], 1e-4);
    }

    [Fact]
    public void Standard_deviations_come_from_the_inverse_of_the_Hessian()
    {
        // The inverse of [[4, 2], [2, 3]] is [[3, -2], [-2, 4]] / 8.
        var function = new Formula(2, x => (2 * x[0] * x[0]) + (2 * x[0] * x[1]) + (1.5 * x[1] * x[1]));
        var whitening = Whitening.Of(function.Hessian([0.3, -1]))!;
        Assert.Equal(0, whitening.Ridge);
        Assert.Equal(Math.Sqrt(3.0 / 8), whitening.StandardDeviation(0), 1e-6);
        Assert.Equal(Math.Sqrt(4.0 / 8), whitening.StandardDeviation(1), 1e-6);
        Assert.True(Whitening.Of([[1, 2], [2, 1]])!.Ridge > 1);
    }
}
