using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using IstPlatform.Modelling.Computations;
using static IstPlatform.Numerics.Linear.Lanes;
using static IstPlatform.Numerics.Linear.VectorMath;
using Lanes = System.Runtime.Intrinsics.Vector512<double>;

namespace IstPlatform.Models.Msyr.Assessing;

/// <summary>
/// The assessment's sum of squares and its derivatives, with one set of parameters in each lane. It follows u = ln(x / K):
/// u[t+1] = u[t] + ln(1 - h) + r0 (1 - exp(z u[t])), where h = min(c[t] / x[t], 1/2) is the share that is caught.
/// </summary>
internal sealed class AssessmentModel(AssessmentData data, double exponent)
{
    public const double CatchCap = 0.5;

    /// <summary>Vectors that advance through the years together, so that the processor has work while each one waits.</summary>
    private const int BlocksInStep = 4;

    private readonly Block[] blocks = new Block[BlocksInStep];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(Span<FitPoint> points)
    {
        for (var first = 0; first < points.Length; first += BlocksInStep * Width)
        {
            Checkpoints.Reach();
            var some = points.Slice(first, Math.Min(BlocksInStep * Width, points.Length - first));
            var used = blocks.AsSpan(0, (some.Length + Width - 1) / Width);
            for (var i = 0; i < used.Length; i++)
            {
                Start(ref used[i], some[(i * Width)..]);
            }

            Exploit(used);
            Monitor(used);
            for (var i = 0; i < some.Length; i++)
            {
                Read(used[i / Width], i % Width, ref some[i]);
            }
        }
    }

    /// <summary>Spare lanes repeat the last point.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Start(ref Block block, ReadOnlySpan<FitPoint> points)
    {
        block = default;
        block.LogCapacity = Gather(points, Axis.LogCapacity);
        block.Rate = Gather(points, Axis.GrowthRate);
        block.LogShare = Gather(points, Axis.LogShare);
        block.ByShare = All(1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Lanes Gather(ReadOnlySpan<FitPoint> points, int axis)
    {
        Span<double> values = stackalloc double[Width];
        for (var lane = 0; lane < Width; lane++)
        {
            values[lane] = points[Math.Min(lane, points.Length - 1)].At[axis];
        }

        return Vector512.Create<double>(values);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Exploit(Span<Block> used)
    {
        foreach (var taken in data.Catches)
        {
            foreach (ref var block in used)
            {
                var asked = Exp(-(block.LogShare + block.LogCapacity)) * taken;
                var isUncapped = Vector512.LessThan(asked, All(CatchCap));
                var caught = Vector512.ConditionalSelect(isUncapped, asked, All(CatchCap));

                // The derivative of ln(1 - h) by u, and by ln K, is h / (1 - h) until the cap holds h still.
                var relief = isUncapped & (caught / (All(1) - caught));
                Grow(ref block, relief);
                block.LogShare += LogOneMinus(caught);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Monitor(Span<Block> used)
    {
        foreach (var logEstimate in data.LogEstimates)
        {
            foreach (ref var block in used)
            {
                Grow(ref block, Lanes.Zero);
                var residual = block.LogShare + block.LogCapacity - All(logEstimate);
                var (byCapacity, byRate, byShare) = (block.ByCapacity + All(1), block.ByRate, block.ByShare);
                block.SumOfSquares += residual * residual;
                block.Slope[Axis.LogCapacity] += residual * byCapacity;
                block.Slope[Axis.GrowthRate] += residual * byRate;
                block.Slope[Axis.LogShare] += residual * byShare;
                block.Curvature[Axis.LogCapacity][Axis.LogCapacity] += byCapacity * byCapacity;
                block.Curvature[Axis.LogCapacity][Axis.GrowthRate] += byCapacity * byRate;
                block.Curvature[Axis.LogCapacity][Axis.LogShare] += byCapacity * byShare;
                block.Curvature[Axis.GrowthRate][Axis.GrowthRate] += byRate * byRate;
                block.Curvature[Axis.GrowthRate][Axis.LogShare] += byRate * byShare;
                block.Curvature[Axis.LogShare][Axis.LogShare] += byShare * byShare;
            }
        }
    }

    /// <summary>Adds a year's net recruitment to u, and carries u's derivatives through the year by the chain rule.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Grow(ref Block block, Lanes relief)
    {
        var crowding = Exp(block.LogShare * exponent);
        var room = All(1) - crowding;
        var carried = All(1) + relief - (block.Rate * crowding * exponent);
        block.ByCapacity = (carried * block.ByCapacity) + relief;
        block.ByRate = (carried * block.ByRate) + room;
        block.ByShare *= carried;
        block.LogShare += block.Rate * room;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Read(in Block block, int lane, ref FitPoint point)
    {
        point.SumOfSquares = block.SumOfSquares[lane];
        for (var i = 0; i < Axis.Count; i++)
        {
            point.Slope[i] = block.Slope[i][lane];
            for (var j = i; j < Axis.Count; j++)
            {
                point.Curvature[i][j] = block.Curvature[i][j][lane];
            }
        }
    }

    private struct Block
    {
        public Lanes LogCapacity;
        public Lanes Rate;

        /// <summary>u in the present year.</summary>
        public Lanes LogShare;

        /// <summary>The derivatives of u by ln K, by r0 and by ln(x0 / K).</summary>
        public Lanes ByCapacity, ByRate, ByShare;

        public Lanes SumOfSquares;
        public ByAxis<Lanes> Slope;
        public ByAxis<ByAxis<Lanes>> Curvature;
    }
}
