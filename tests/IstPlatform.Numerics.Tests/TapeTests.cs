using CsCheck;
using IstPlatform.Numerics.Linear;

namespace IstPlatform.Numerics.Tests;

public sealed class TapeTests
{
    private const int Size = 11;

    private static double Cell(int row, int column) => Math.Abs(row - column) > 3 ? 0 : 1.0 / (1 + row + (2 * column));

    private static Formula EveryOperation() => new(Size, x =>
    {
        var mixed = x.Transform(new BandedMatrix(13, Size, Cell));
        var joined = x.Tape.Join(x.Pick([2, -1, 2]), (x / x[3]).Sqrt());
        return mixed.Log().Total() + joined.SumOfSquares() - (x.Dot((1 - x).Exp()) * x.Tape.Constant(2).Sqrt());
    });

    private static double Plain(double[] x) =>
        Enumerable.Range(0, 13).Sum(row => Math.Log(x.Select((value, column) => Cell(row, column) * value).Sum()))
        + (2 * x[2] * x[2]) + (x.Sum() / x[3]) - (x.Sum(value => value * Math.Exp(1 - value)) * Math.Sqrt(2));

    [Fact]
    public void Values_match_a_plain_calculation_and_derivatives_its_differences()
    {
        var formula = EveryOperation();
        Assert.All(Seeded.Draw(Gen.Double[0.2, 3].Array[Size], 30), x =>
        {
            var gradient = formula.NewVector();
            Assert.Equal(Plain(x), formula.Evaluate(x, gradient), 1e-11);
            for (var i = 0; i < Size; i++)
            {
                double Moved(double by) => Plain([.. x.Select((value, j) => j == i ? value + by : value)]);
                Assert.Equal((Moved(1e-6) - Moved(-1e-6)) / 2e-6, gradient[i], 1e-6);
            }
        });
    }

    [Fact]
    public void Vectors_of_different_lengths_are_refused() =>
        Assert.Throws<ArgumentException>(() => new Formula(3, x => x + x.Pick([0, 1])));
}
