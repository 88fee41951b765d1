using System.Runtime.CompilerServices;
using IstPlatform.Numerics.Linear;

namespace IstPlatform.Models.Tuna.Dynamics;

/// <summary>
/// The catch equation of one season's pulse of fishing. Fishery f removes C tonnes, and H is the share of each age that all of them take:
/// <code>  F_f = C_f / Σ_a w_a s_fa N_a        H_a = cap(Σ_f s_fa F_f)        N'_a = N_a (1 - H_a) exp(-M_a/2)</code>
/// Where the <see cref="HarvestCap"/> holds, the fisheries share it in proportion.
/// </summary>
/// <remarks>
/// Attachment D of the 2002 CCSBT workshop report, "Population Model". A fit needs the derivatives too, and gets them from
/// <see cref="HarvestOperation"/> and <see cref="Survivors"/>. Those sum over ages in vector lanes, so their last bits differ from these.
/// </remarks>
internal sealed class Harvest(int ages)
{
    /// <summary>Σ_f s_fa F_f, before the cap.</summary>
    private readonly double[] rates = new double[ages];

    public bool IsCapped { get; private set; }

    /// <summary>Begins a season.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Clear()
    {
        Array.Clear(rates);
        IsCapped = false;
    }

    /// <summary>Adds one fishery's removals, and gives its F.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Add(double removals, double[] selectivity, double[] numbers, double[] tonnes)
    {
        var fishing = Math.Min(1e100, removals / Exploitable.Of(selectivity, numbers, tonnes).Tonnes);
        var (sums, isCapped) = (rates, IsCapped);
        for (var a = 0; a < sums.Length; a++)
        {
            sums[a] += fishing * selectivity[a];
            isCapped |= sums[a] > HarvestCap.From;
        }

        IsCapped = isCapped;
        return fishing;
    }

    /// <summary>The tonnes that a fishery removes, once all have been added.</summary>
    public double Taken(double fishing, double[] selectivity, double[] numbers, double[] tonnes)
    {
        var taken = 0.0;
        for (var a = 0; a < rates.Length; a++)
        {
            taken += rates[a] > 0 ? fishing * selectivity[a] / rates[a] * HarvestCap.Of(rates[a]) * numbers[a] * tonnes[a] : 0;
        }

        return taken;
    }

    /// <summary>Takes the numbers through the fishing and half a year of natural mortality.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Survive(double[] numbers, double[] halfSurvival)
    {
        for (var a = 0; a < rates.Length; a++)
        {
            numbers[a] *= (1 - HarvestCap.Of(rates[a])) * halfSurvival[a];
        }
    }
}
