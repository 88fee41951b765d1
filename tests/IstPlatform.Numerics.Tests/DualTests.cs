using CsCheck;
using IstPlatform.Numerics.Differentiation;
using IstPlatform.Numerics.Optimisation;

namespace IstPlatform.Numerics.Tests;

public sealed class DualTests
{
    [Fact]
    public void Each_direction_follows_the_rules_of_calculus_and_the_value_has_the_bits_of_a_plain_number()
    {
        var direction = Gen.Int[0, Dual.Directions - 1];
        foreach (var (x, y, i, j) in Seeded.Draw(Gen.Select(Gen.Double[0.1, 5], Gen.Double[-5, 5], direction, direction), 500))
        {
            var found = Formula(Dual.Variable(x, i), Dual.Variable(y, j));
            Assert.Equal(BitConverter.DoubleToInt64Bits(Formula<Real>(x, y).Value), BitConverter.DoubleToInt64Bits(found.Value));
            var (byX, byY) = (y - (y / (x * x)) - (3 / x) - (2 / (x * x)), x + (1 / x));
            for (var k = 0; k < Dual.Directions; k++)
            {
                Assert.Equal((k == i ? byX : 0) + (k == j ? byY : 0), found.Derivative(k), 1e-10);
            }
        }

        static T Formula<T>(T x, T y)
            where T : struct, IReal<T> => (x * y) + (y / x) - (3 * x.Log()) + ((T)2).PlainOver(x);
    }

    [Fact]
    public void A_gradient_takes_several_passes()
    {
        // Σ (i x[i])² / 2 at x = 1 is Σ i² / 2 = 1015 / 2 for i up to 14, and its derivative by x[i] is i².
        var (squares, point) = (new Squares(), Enumerable.Repeat(1.0, (2 * Dual.Directions) + 1).ToArray());
        var local = new LocalModel(point.Length).MoveTo(squares, point);
        Assert.Equal(point.Select((_, i) => (double)i * i), local.Gradient);
        Assert.Equal((507.5, 81.0, 0.0, 3), (local.Value, local.Curvature[(9 * 15) + 9], local.Curvature[(9 * 15) + 2], squares.Passes));
    }

    [Fact]
    public void Wide_passes_give_the_bits_of_narrow_ones()
    {
        foreach (var point in Seeded.Draw(Gen.Double[0.1, 5].Array[1, 40], 100))
        {
            var narrow = new LocalModel(point.Length).MoveTo(new Chain(), point);
            var wide = new LocalModel(point.Length).MoveTo(new WideChain(), point);

            Assert.Equal(narrow.Value, wide.Value);
            Assert.Equal(narrow.Gradient, wide.Gradient);
            Assert.Equal(narrow.Curvature, wide.Curvature);
        }
    }

    /// <summary>Uses every operation, and makes each term depend on all the variables before it.</summary>
    private class Chain : IObjective
    {
        public void Evaluate(ReadOnlySpan<Dual> point, List<Term<Dual>> terms) => Add(point, terms);

        protected static void Add<T>(ReadOnlySpan<T> point, List<Term<T>> terms)
            where T : struct, IReal<T>
        {
            T last = 1;
            foreach (var x in point)
            {
                terms.Add(Term.Square(last = ((0.3 * last * x) - x.Log()) / (x + (last * last))));
            }
        }
    }

    private sealed class WideChain : Chain, IWideObjective
    {
        public void AddTerms<T>(ReadOnlySpan<T> point, List<Term<T>> terms)
            where T : struct, IReal<T> => Add(point, terms);
    }

    private sealed class Squares : IObjective
    {
        public int Passes { get; private set; }

        public void Evaluate(ReadOnlySpan<Dual> point, List<Term<Dual>> terms)
        {
            Passes++;
            terms.AddRange(point.ToArray().Select((x, i) => Term.Square(i * x)));
        }
    }
}
