using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;
using IstPlatform.Numerics;
using IstPlatform.Numerics.Optimisation;
using static System.FormattableString;

namespace IstPlatform.Models.Msyr;

/// <summary>When a stock that falls below its target with no catch is discarded.</summary>
public enum DiscardRule
{
    /// <summary>If it is below at the end of exploitation, so that no fishing mortality gives the target.</summary>
    AtEnd,

    /// <summary>If it is below in any year of exploitation.</summary>
    AnyYear,
}

/// <summary>Depletion by method 2: the stock starts at K in year 0, and bears a constant fishing mortality.</summary>
/// <param name="MostDiscards">A replicate that would discard more runs than this is a failure.</param>
public sealed record Exploitation(DiscardRule Discard, int MostDiscards);

/// <summary>Brings the true stock of each replicate to its depletion in the year in which protection begins.</summary>
/// <param name="Variability">Null for a constant environment.</param>
/// <param name="ProtectionYear">T0.</param>
/// <param name="Depletion">D.</param>
/// <param name="Exploitation">Null for method 1, which starts the stock at D in year T0.</param>
[ComputationKind("msyr.conditioning", 1)]
public sealed record BulkConditioning(
    long Seed, BulkStock Stock, Variability? Variability, int ProtectionYear, double Depletion, Exploitation? Exploitation) : Conditioning
{
    /// <summary>The first year that is simulated, and the year of the assessment's x0.</summary>
    public int FirstYear => Exploitation is null ? ProtectionYear : 0;

    public override Fit Condition(int replicate, IOutputs upstream)
    {
        if (Exploitation is null)
        {
            return new Fit();
        }

        for (var discarded = 0; discarded <= Exploitation.MostDiscards; discarded++)
        {
            Checkpoints.Reach();
            var stresses = Stresses(replicate, discarded, ProtectionYear);
            var unfished = LogSizes(stresses, 0);
            var judged = Exploitation.Discard == DiscardRule.AnyYear ? unfished.Min() : unfished[^1];
            if (judged >= PortableMath.Log(Depletion))
            {
                return Deplete(stresses, discarded);
            }
        }

        var runs = Exploitation.MostDiscards + 1;
        return new Fit { Failure = Invariant($"in each of {runs} runs the stock fell below depletion.level = {Depletion} with no catch") };
    }

    /// <summary>The true stock of a conditioned replicate, up to the end of some years of protection.</summary>
    public TrueHistory History(int replicate, Fit fit, int protectedYears)
    {
        var (mortality, discarded) = Exploitation is null ? (0, 0) : (fit.Parameters[0].Value, (int)fit.Derived[0].Value);
        var logSizes = LogSizes(Stresses(replicate, discarded, ProtectionYear + protectedYears), mortality);

        var shareTaken = BulkStock.ShareCaught(mortality);
        var exploited = ProtectionYear - FirstYear;
        return new TrueHistory([.. logSizes[..exploited].Select(size => PortableMath.Exp(size) * shareTaken)], logSizes[(exploited + 1)..]);
    }

    private Fit Deplete(double[] stresses, int discarded)
    {
        // The stock never grows faster than r_max, so this mortality takes it below the target.
        var target = PortableMath.Log(Depletion);
        var tooHigh = Stock.MaxRate - (target / ProtectionYear);
        var mortality = Root.Between(tried => LogSizes(stresses, tried)[^1] - target, 0, tooHigh, 1e-13) ?? double.NaN;
        var logSizes = LogSizes(stresses, mortality);
        var miss = logSizes[^1] - target;
        if (!(Math.Abs(miss) < 1e-8))
        {
            return new Fit { Failure = Invariant($"no fishing mortality was found that gives depletion.level = {Depletion}") };
        }

        float[] sizes = [.. logSizes.Select(size => (float)PortableMath.Exp(size))];
        return new Fit
        {
            Parameters = [new(MsyrQuantities.FishingMortality, mortality)],
            Derived = [new(MsyrQuantities.DiscardedRuns, discarded)],
            Trajectories = [new(MsyrQuantities.DepletedSize, Measure.Total, 0, sizes)],
        };
    }

    private double[] Stresses(int replicate, int attempt, int years) =>
        Variability?.Stresses(Seed, replicate, attempt, years) ?? [.. Enumerable.Repeat(1.0, years)];

    /// <summary>ln x, from the first year to the year after the last stress.</summary>
    private double[] LogSizes(double[] stresses, double mortality)
    {
        var logSizes = new double[stresses.Length - FirstYear + 1];
        logSizes[0] = Exploitation is null ? PortableMath.Log(Depletion) : 0;
        for (var (year, i) = (FirstYear, 0); year < stresses.Length; year++, i++)
        {
            logSizes[i + 1] = Stock.NextLogSize(logSizes[i], stresses[year], year < ProtectionYear ? mortality : 0);
        }

        return logSizes;
    }
}

/// <param name="Catches">In each year of exploitation; none under method 1.</param>
/// <param name="MonitoredLogSizes">ln x in the years T0 + 1 to T0 + T1.</param>
public sealed record TrueHistory(double[] Catches, double[] MonitoredLogSizes);
