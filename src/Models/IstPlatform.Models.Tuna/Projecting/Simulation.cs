using System.Runtime.CompilerServices;
using IstPlatform.Modelling.Computations;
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
    private readonly Harvest harvest = new(start.History.Numbers.Length);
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
            Checkpoints.Reach();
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
            Ageing.Advance(numbers, numbers);
        }

        Recruit(start.FirstYear + start.Future.Years);
        return outcome;
    }

    private double NextMultiplier(int year)
    {
        deviation = RecruitmentDeviations.Next(deviation, start.Correlation, start.Sigma, recruitment.Normal(year));
        return RecruitmentDeviations.Multiplier(deviation, start.Sigma);
    }

    /// <summary>The fit gave the year classes after the last that it estimated no noise. With process error they get theirs now.</summary>
    private void DrawUnseenYearClasses()
    {
        var (history, assumed) = (start.History, deviation);
        for (var year = start.Model.Recruitment.LastYear + 1; start.Future.ProcessError is not null && year < start.FirstYear; year++)
        {
            assumed *= history.Correlation;
            var change = NextMultiplier(year) / RecruitmentDeviations.Multiplier(assumed, history.Sigma);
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

    /// <summary>Takes a season's limits, and puts in their place what was caught.</summary>
    [MethodImpl(Lanes.Hot)]
    private void Fish(int year, int season, double[] reported)
    {
        var (fleets, tonnes) = (start.Fleets, start.Tonnes[season - 1]);
        var fishing = new double[fleets.Length];
        harvest.Clear();
        for (var f = 0; f < fleets.Length; f++)
        {
            if (fleets[f].Season == season && reported[f] > 0)
            {
                fishing[f] = harvest.Add(reported[f] * fleets[f].Removals, fleets[f].Selectivity, numbers, tonnes);
            }
        }

        for (var f = 0; harvest.IsCapped && f < fleets.Length; f++)
        {
            if (fishing[f] > 0)
            {
                reported[f] = harvest.Taken(fishing[f], fleets[f].Selectivity, numbers, tonnes) / fleets[f].Removals;
            }
        }

        known.Observe(year, season, numbers, reported, detail);
        harvest.Survive(numbers, start.History.HalfSurvival);
    }
}
