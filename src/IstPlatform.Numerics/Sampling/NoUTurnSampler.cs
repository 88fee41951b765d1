using System.Runtime.CompilerServices;
using IstPlatform.Numerics.Linear;
using IstPlatform.Numerics.Optimisation;

namespace IstPlatform.Numerics.Sampling;

/// <param name="Acceptance">The mean, over the path, of the chance that a Metropolis step would accept each point.</param>
/// <param name="Diverged">Whether the energy ran away, which means that the sampler cannot enter some part of the distribution.</param>
/// <param name="Cut">Whether the path reached its greatest length before it turned back.</param>
public readonly record struct SamplerMove(double[] Position, double[] Gradient, double Acceptance, int Steps, bool Diverged, bool Cut);

/// <summary>
/// One transition of the No-U-Turn sampler (NUTS; Hoffman and Gelman 2014), with Betancourt's multinomial choice along the path and his
/// test for a turn, which is also made across each join. Momenta are held in units of each variable's scale.
/// </summary>
/// <param name="potential">Minus the logarithm of the density.</param>
/// <param name="mostDoublings">A path has fewer than 2 to this power steps.</param>
internal sealed class NoUTurnSampler(SmoothFunction potential, RandomStream random, int mostDoublings)
{
    private const double DivergentEnergy = 1000;

    private readonly Subtree[] spare = [.. Enumerable.Range(0, mostDoublings + 1).Select(_ => new Subtree(potential))];
    private readonly Subtree path = new(potential);
    private readonly PathEnd[] ends = [new(potential), new(potential)];
    private readonly double[] stride = potential.NewVector();
    private int iteration;
    private int choices;
    private int steps;
    private double startEnergy;
    private double acceptance;
    private bool diverged;

    /// <param name="number">Of the iteration, which names its random numbers.</param>
    /// <param name="strides">For each variable, the step size times its scale.</param>
    public SamplerMove Move(int number, double[] position, double[] strides)
    {
        (iteration, choices, steps, acceptance, diverged) = (number, 0, 0, 0, false);
        Begin(position);
        var (isOpen, side) = (true, 0);
        for (var depth = 0; isOpen && depth < mostDoublings; depth++)
        {
            if (Uniform() < 0.5)
            {
                side = 1 - side;
                (path.First, path.Last) = (path.Last, path.First);
            }

            for (var i = 0; i < potential.Size; i++)
            {
                stride[i] = side == 0 ? strides[i] : -strides[i];
            }

            isOpen = Extend(ends[side], depth, spare[depth]) && Join(path, spare[depth], favourLater: true);
        }

        return new SamplerMove(
            path.Position[..potential.Size], path.Gradient[..potential.Size], acceptance / steps, steps, diverged, isOpen);
    }

    private static double Dot(double[] a, double[] b) => Lanes.Dot(Lanes.Blocks(a), Lanes.Blocks(b));

    /// <summary>Whether the momenta at both ends of a subtree still point along its summed momentum, which is given in two parts.</summary>
    [MethodImpl(Lanes.Hot)]
    private static bool HasNoUTurn(double[] first, double[] last, double[] sum, double[] rest) =>
        Dot(first, sum) + Dot(first, rest) > 0 && Dot(last, sum) + Dot(last, rest) > 0;

    private double Uniform() => random.Uniform(iteration, choices++);

    private void Begin(double[] position)
    {
        var (start, other) = (ends[0], ends[1]);
        position.CopyTo(start.Position, 0);
        for (var i = 0; i < potential.Size; i++)
        {
            start.Momentum[i] = random.Normal(iteration, i);
        }

        startEnergy = potential.Evaluate(start.Position, start.Gradient) + (Dot(start.Momentum, start.Momentum) / 2);
        start.Position.CopyTo(other.Position, 0);
        start.Momentum.CopyTo(other.Momentum, 0);
        start.Gradient.CopyTo(other.Gradient, 0);
        path.Become(start, 0);
    }

    /// <summary>Takes 2^depth steps from an end. False if they diverge or turn back, and so must not be used.</summary>
    private bool Extend(PathEnd end, int depth, Subtree into) => depth == 0
        ? Leapfrog(end, into)
        : Extend(end, depth - 1, into) && Extend(end, depth - 1, spare[depth - 1]) && Join(into, spare[depth - 1], favourLater: false);

    [MethodImpl(Lanes.Hot)]
    private bool Leapfrog(PathEnd end, Subtree into)
    {
        var x = Lanes.Blocks(end.Position);
        var p = Lanes.Blocks(end.Momentum);
        var g = Lanes.Blocks(end.Gradient);
        var h = Lanes.Blocks(stride);
        for (var i = 0; i < x.Length; i++)
        {
            p[i] -= Lanes.All(0.5) * h[i] * g[i];
            x[i] += h[i] * p[i];
        }

        var height = potential.Evaluate(end.Position, end.Gradient);
        for (var i = 0; i < x.Length; i++)
        {
            p[i] -= Lanes.All(0.5) * h[i] * g[i];
        }

        var error = height + (Lanes.Dot(p, p) / 2) - startEnergy;
        steps++;
        diverged = !(double.IsFinite(error) && error < DivergentEnergy);
        acceptance += diverged ? 0 : Math.Min(1, PortableMath.Exp(-error));
        into.Become(end, -error);
        return !diverged;
    }

    /// <summary>
    /// Adds a later subtree to an earlier one, and picks between their points by weight. False if the whole has turned back.
    /// </summary>
    private bool Join(Subtree earlier, Subtree later, bool favourLater)
    {
        var logWeight = Math.Max(earlier.LogWeight, later.LogWeight)
            + PortableMath.Log1P(PortableMath.Exp(-Math.Abs(earlier.LogWeight - later.LogWeight)));
        if (Uniform() < PortableMath.Exp(later.LogWeight - (favourLater ? earlier.LogWeight : logWeight)))
        {
            (earlier.Position, later.Position) = (later.Position, earlier.Position);
            (earlier.Gradient, later.Gradient) = (later.Gradient, earlier.Gradient);
        }

        var goesOn = HasNoUTurn(earlier.First, later.Last, earlier.Sum, later.Sum)
            && HasNoUTurn(earlier.First, later.First, earlier.Sum, later.First)
            && HasNoUTurn(earlier.Last, later.Last, later.Sum, earlier.Last);
        Lanes.AddMultiple(Lanes.Blocks(earlier.Sum), 1, Lanes.Blocks(later.Sum));
        (earlier.Last, later.Last, earlier.LogWeight) = (later.Last, earlier.Last, logWeight);
        return goesOn;
    }

    /// <summary>One end of the path, from which it grows.</summary>
    private sealed class PathEnd(SmoothFunction function)
    {
        public double[] Position { get; } = function.NewVector();

        public double[] Momentum { get; } = function.NewVector();

        public double[] Gradient { get; } = function.NewVector();
    }

    /// <summary>
    /// A part of the path: the momenta at its ends and their sum along it, its weight, and the point that it puts forward.
    /// </summary>
    private sealed class Subtree(SmoothFunction function)
    {
        public double[] First { get; set; } = function.NewVector();

        public double[] Last { get; set; } = function.NewVector();

        public double[] Sum { get; } = function.NewVector();

        public double[] Position { get; set; } = function.NewVector();

        public double[] Gradient { get; set; } = function.NewVector();

        public double LogWeight { get; set; }

        public void Become(PathEnd point, double logWeight)
        {
            point.Momentum.CopyTo(First, 0);
            point.Momentum.CopyTo(Last, 0);
            point.Momentum.CopyTo(Sum, 0);
            point.Position.CopyTo(Position, 0);
            point.Gradient.CopyTo(Gradient, 0);
            LogWeight = logWeight;
        }
    }
}
