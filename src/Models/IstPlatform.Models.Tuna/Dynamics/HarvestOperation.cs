using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using IstPlatform.Numerics.Linear;
using IstPlatform.Numerics.Reverse;

namespace IstPlatform.Models.Tuna.Dynamics;

/// <summary>One fishery's removals in one year.</summary>
/// <param name="Weight">What one fish of each age counts towards the catch. It is constant.</param>
internal sealed record Removal(int Fishery, double Catch, Variable Selectivity, Variable Weight);

/// <summary>H, the share of each age that a season's <see cref="Harvest"/> takes, as a step on a tape with its derivatives.</summary>
internal sealed class HarvestOperation(Variable numbers, Removal[] removals)
    : Operation(numbers.Length, [numbers, .. removals.Select(removal => removal.Selectivity)])
{
    private readonly Variable wanted = NewVariable(numbers.Tape, numbers.Length);
    private readonly double[] fishing = new double[removals.Length];
    private bool isCapped;

    /// <summary>Σ_a (wanted - capped rate)².</summary>
    public Variable Shortfall { get; } = NewVariable(numbers.Tape, 1);

    /// <summary>The tonnes that a fishery took, which fall short of its catch where the cap holds.</summary>
    public double Taken(int fishery, double[] tonnes)
    {
        var (f, taken) = (Array.FindIndex(removals, removal => removal.Fishery == fishery), 0.0);
        for (var a = 0; f >= 0 && a < tonnes.Length; a++)
        {
            var share = wanted.Values[a] > HarvestCap.From ? Result.Values[a] / wanted.Values[a] : 1;
            taken += tonnes[a] * removals[f].Selectivity.Values[a] * fishing[f] * share * numbers.Values[a];
        }

        return taken;
    }

    [MethodImpl(Lanes.Hot)]
    public override void Forward()
    {
        var n = numbers.ValueBlocks;
        var rate = wanted.ValueBlocks;
        rate.Clear();
        for (var f = 0; f < removals.Length; f++)
        {
            var s = removals[f].Selectivity.ValueBlocks;
            var w = removals[f].Weight.ValueBlocks;
            var exploitable = Vector512<double>.Zero;
            for (var i = 0; i < n.Length; i++)
            {
                exploitable += w[i] * s[i] * n[i];
            }

            fishing[f] = removals[f].Catch / Lanes.Total(exploitable);
            Lanes.AddMultiple(rate, fishing[f], s);
        }

        (isCapped, Shortfall.Value) = (false, 0);
        for (var i = 0; i < rate.Length; i++)
        {
            Result.ValueBlocks[i] = rate[i];
            isCapped |= Vector512.GreaterThanAny(rate[i], Lanes.All(HarvestCap.From));
        }

        for (var a = 0; isCapped && a < Result.Length; a++)
        {
            Result.Values[a] = HarvestCap.Of(wanted.Values[a]);
            Shortfall.Value += (wanted.Values[a] - Result.Values[a]) * (wanted.Values[a] - Result.Values[a]);
        }
    }

    [MethodImpl(Lanes.Hot)]
    public override void Backward()
    {
        for (var a = 0; isCapped && a < Result.Length; a++)
        {
            var (slope, excess) = (HarvestCap.Slope(wanted.Values[a]), wanted.Values[a] - Result.Values[a]);
            wanted.Adjoints[a] = (Result.Adjoints[a] * slope) + (Shortfall.Adjoint * 2 * excess * (1 - slope));
        }

        var owed = (isCapped ? wanted : Result).AdjointBlocks;
        var n = numbers.ValueBlocks;
        for (var f = 0; f < removals.Length; f++)
        {
            var s = removals[f].Selectivity.ValueBlocks;
            var w = removals[f].Weight.ValueBlocks;

            // F = C/E, so dF/dE = -F²/C.
            var toExploitable = Lanes.All(-Lanes.Dot(owed, s) * fishing[f] * fishing[f] / removals[f].Catch);
            for (var i = 0; i < n.Length; i++)
            {
                removals[f].Selectivity.AdjointBlocks[i] += (Lanes.All(fishing[f]) * owed[i]) + (toExploitable * w[i] * n[i]);
                numbers.AdjointBlocks[i] += toExploitable * w[i] * s[i];
            }
        }
    }
}
