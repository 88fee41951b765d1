using System.Runtime.CompilerServices;
using IstPlatform.Modelling.Outside;
using IstPlatform.Modelling.Results;
using IstPlatform.Models.Tuna.Dynamics;
using IstPlatform.Numerics;
using IstPlatform.Numerics.Linear;

namespace IstPlatform.Models.Tuna.Projecting;

/// <summary>One future of one fit, year by year.</summary>
internal sealed class Simulation(ProjectionStart start, Management management, long seed, int replicate, ICollection<Detail>? detail)
{
    private readonly double[] numbers = [.. start.History.Numbers];
    private readonly double[] rates = new double[start.History.Numbers.Length];
    private readonly RandomStream recruitment = new(seed, "recruitment", replicate, "");
    private readonly Observations known = new(start, management, seed, replicate);
    private readonly Outcome outcome = new(start, management);
    private double deviation = start.History.Deviations[^1];

    public async ValueTask<Outcome> RunAsync(ProcedureDialogue consultation)
    {
        DrawUnseenYearClasses();
        var previous = start.LastCatch;
        for (var t = 0; t < start.Future.Years; t++)
        {
            var year = start.FirstYear + t;
            Recruit(year);
            double[] limits = t < management.Agreed.Length ? [management.Agreed[t]]
                : management.Procedure is { } procedure ? await procedure.LimitsAsync(year, previous, known, consultation) : [0];
            previous = limits.Sum();
            var note = t < management.Agreed.Length ? "agreed" : management.Procedure is UsersProcedure ? "supplied from outside" : null;
            detail?.Add(new Detail(year, Measure.Total, "limit", previous, note));

            var reported = limits.Length == start.Fleets.Length ? [.. limits]
                : Array.ConvertAll(start.Fleets, fleet => fleet.Share * previous);
            Fish(year, 1, reported);
            Fish(year, 2, reported);
            outcome.AddCatches(year, reported, previous);
            GrowOlder();
        }

        Recruit(start.FirstYear + start.Future.Years);
        return outcome;
    }

    /// <summary>τ' = ρ τ + √(1 - ρ²) σ ε, and the recruits are multiplied by exp(τ' - σ²/2).</summary>
    private double NextMultiplier(int year)
    {
        var (rho, sigma) = (start.Correlation, start.Sigma);
        deviation = (rho * deviation) + (Math.Sqrt(1 - (rho * rho)) * sigma * recruitment.Normal(year));
        return PortableMath.Exp(deviation - (sigma * sigma / 2));
    }

    /// <summary>The fit gave the year classes after the last that it estimated no noise. With process error they get theirs now.</summary>
    private void DrawUnseenYearClasses()
    {
        var (history, assumed) = (start.History, deviation);
        for (var year = start.Model.Recruitment.LastYear + 1; start.Future.ProcessError is not null && year < start.FirstYear; year++)
        {
            assumed *= history.Correlation;
            var change = NextMultiplier(year) / PortableMath.Exp(assumed - (history.Sigma * history.Sigma / 2));
            if (start.FirstYear - year < numbers.Length - 1)
            {
                numbers[start.FirstYear - year] *= change;
            }
        }
    }

    private void Recruit(int year)
    {
        var spawning = start.History.StateOf(numbers, year).Spawning;
        numbers[0] = start.History.Curve.Recruits(spawning) * (start.Future.ProcessError is null ? 1 : NextMultiplier(year));
        outcome.States.Add(start.History.StateOf(numbers, year));
        detail?.Add(new Detail(year, Measure.Total, TunaQuantities.SpawningBiomass, spawning));
    }

    /// <summary>
    /// Takes a season's limits, and puts in their place what was caught. Fisheries share the cap on an age in proportion.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private void Fish(int year, int season, double[] reported)
    {
        var (fleets, tonnes, half) = (start.Fleets, start.Tonnes[season - 1], start.History.HalfSurvival);
        var (fishing, isCapped) = (new double[fleets.Length], false);
        Array.Clear(rates);
        for (var f = 0; f < fleets.Length; f++)
        {
            if (fleets[f].Season == season && reported[f] > 0)
            {
                var exploitable = Exploitable.Of(fleets[f].Selectivity, numbers, tonnes).Tonnes;
                fishing[f] = Math.Min(1e100, reported[f] * fleets[f].Removals / exploitable);
                for (var a = 0; a < rates.Length; a++)
                {
                    rates[a] += fishing[f] * fleets[f].Selectivity[a];
                    isCapped |= rates[a] > HarvestCap.From;
                }
            }
        }

        for (var f = 0; isCapped && f < fleets.Length; f++)
        {
            reported[f] = fishing[f] > 0 ? Taken(fleets[f], fishing[f], tonnes) / fleets[f].Removals : reported[f];
        }

        known.Observe(year, season, numbers, reported, detail);
        for (var a = 0; a < rates.Length; a++)
        {
            numbers[a] *= (1 - HarvestCap.Of(rates[a])) * half[a];
        }
    }

    private double Taken(Fleet fleet, double fishing, double[] tonnes)
    {
        var taken = 0.0;
        for (var a = 0; a < rates.Length; a++)
        {
            taken += rates[a] > 0 ? fishing * fleet.Selectivity[a] / rates[a] * HarvestCap.Of(rates[a]) * numbers[a] * tonnes[a] : 0;
        }

        return taken;
    }

    private void GrowOlder()
    {
        var oldest = numbers[^1];
        Array.Copy(numbers, 0, numbers, 1, numbers.Length - 1);
        numbers[^1] += oldest;
    }
}
