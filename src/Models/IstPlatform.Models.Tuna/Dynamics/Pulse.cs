using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using IstPlatform.Numerics.Linear;
using IstPlatform.Numerics.Reverse;

namespace IstPlatform.Models.Tuna.Dynamics;

/// <summary>One fishery's removals in one year.</summary>
/// <param name="Weight">What one fish of each age counts towards the catch. It is constant.</param>
internal sealed record Haul(int Fishery, double Catch, Variable Selectivity, Variable Weight);

/// <summary>
/// The share of each age that a season's fisheries take: H_a = cap(Σ_f s_fa F_f), with F_f = C_f / Σ_a w_a s_fa N_a.
/// </summary>
internal sealed class Pulse(Variable numbers, Haul[] hauls)
    : Operation(numbers.Length, [numbers, .. hauls.Select(haul => haul.Selectivity)])
{
    private readonly Variable wanted = NewVariable(numbers.Tape, numbers.Length);
    private readonly double[] fishing = new double[hauls.Length];
    private bool isCapped;

    /// <summary>Σ_a (wanted - capped rate)².</summary>
    public Variable Shortfall { get; } = NewVariable(numbers.Tape, 1);

    /// <summary>The tonnes that a fishery took, which fall short of its catch where the cap holds.</summary>
    public double Taken(int fishery, double[] tonnes)
    {
        var (f, taken) = (Array.FindIndex(hauls, haul => haul.Fishery == fishery), 0.0);
        for (var a = 0; f >= 0 && a < tonnes.Length; a++)
        {
            var share = wanted.Values[a] > HarvestCap.From ? Result.Values[a] / wanted.Values[a] : 1;
            taken += tonnes[a] * hauls[f].Selectivity.Values[a] * fishing[f] * share * numbers.Values[a];
        }

        return taken;
    }

    [MethodImpl(Lanes.Hot)]
    public override void Forward()
    {
        var n = numbers.ValueBlocks;
        var rate = wanted.ValueBlocks;
        rate.Clear();
        for (var f = 0; f < hauls.Length; f++)
        {
            var s = hauls[f].Selectivity.ValueBlocks;
            var w = hauls[f].Weight.ValueBlocks;
            var exploitable = Vector512<double>.Zero;
            for (var i = 0; i < n.Length; i++)
            {
                exploitable += w[i] * s[i] * n[i];
            }

            fishing[f] = hauls[f].Catch / Lanes.Total(exploitable);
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
        for (var f = 0; f < hauls.Length; f++)
        {
            var s = hauls[f].Selectivity.ValueBlocks;
            var w = hauls[f].Weight.ValueBlocks;

            // F = C/E, so dF/dE = -F²/C.
            var toExploitable = Lanes.All(-Lanes.Dot(owed, s) * fishing[f] * fishing[f] / hauls[f].Catch);
            for (var i = 0; i < n.Length; i++)
            {
                hauls[f].Selectivity.AdjointBlocks[i] += (Lanes.All(fishing[f]) * owed[i]) + (toExploitable * w[i] * n[i]);
                numbers.AdjointBlocks[i] += toExploitable * w[i] * s[i];
            }
        }
    }
}
