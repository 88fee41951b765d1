using System.Runtime.CompilerServices;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;
using IstPlatform.Models.Whales.Dynamics;
using IstPlatform.Models.Whales.Surveys;
using IstPlatform.Numerics.Differentiation;

namespace IstPlatform.Models.Whales.Projecting;

internal static class Simulation
{
    /// <param name="replicates">No more than <see cref="Scenario.MostSideBySide"/>.</param>
    /// <param name="watch">Ends the projection after its last year. The outcome is then of no use.</param>
    /// <returns>For each replicate.</returns>
    public static ValueTask<Outcome[]> RunAsync(Scenario scenario, Replicate[] replicates, SurveyWatch? watch = null) => replicates switch
    {
        [] => new([]),
        [_] => new Simulation<Real>(scenario, replicates, watch).RunAsync(),
        _ => new Simulation<RealLanes>(scenario, replicates, watch).RunAsync(),
    };
}

/// <summary>
/// Replicates under one procedure: the past, then year after year of limits, surveys and catches. Their stocks lie side by side, one
/// replicate to a lane, so that one instruction serves them all. Each has its own <see cref="ManagedReplicate"/>.
/// </summary>
internal sealed class Simulation<T>
    where T : struct, IReal<T>
{
    private readonly Scenario scenario;
    private readonly Population population;
    private readonly ManagedReplicate[] replicates;
    private readonly History<T> history;
    private readonly Stocks<T> stocks;
    private readonly SurveyProgramme<T> surveys;
    private readonly Fleet<T>[] fleets;
    private readonly Bycatch<T>[] bycatches;

    /// <summary>For each subsistence hunt: its fleet, and the animals aged 1 and over in its area.</summary>
    private readonly (Fleet<T> Fleet, Exposure Present)[] hunts;

    // The commercial and the incidental catch of all years, by area and stock. They are empty where there is no incidental catch.
    private readonly Cells<T> caught;
    private readonly Cells<T> lost;

    // By lane, during one catch.
    private readonly double[] wanted;
    private readonly (double Factor, double Told)[] errors;

    /// <summary>By managed year and stock; null where no year is worse than another. Only a replicate that is alone has any.</summary>
    private readonly Luck[][]? luck;

    /// <summary>The same stocks with no future removals but incidental ones.</summary>
    private readonly Stocks<T>? unhunted;

    public Simulation(Scenario scenario, Replicate[] each, SurveyWatch? watch)
    {
        (this.scenario, population) = (scenario, scenario.Population);
        (wanted, errors) = (new double[each.Length], new (double, double)[each.Length]);
        var (future, layout) = (scenario.Future, scenario.Layout);
        replicates = Array.ConvertAll(each, replicate => new ManagedReplicate(scenario, replicate));
        history = new History<T>(layout, ParametersOf(each), Array.ConvertAll(
            each, one => one.Mixing ??= MixingDraws.Of(population, scenario.Seed, one.Number, population.PastYears + future.Years)));
        (stocks, surveys) = (history.Stocks, new SurveyProgramme<T>(scenario, history, replicates) { Watch = watch });
        fleets = Array.ConvertAll(scenario.Commercial, fishery => new Fleet<T>(fishery, history));
        bycatches = [.. scenario.Incidental.Select((fishery, i) => new Bycatch<T>(future.Incidental![i], fishery, history))];
        hunts = Array.ConvertAll(scenario.Subsistence, hunt => (new Fleet<T>(hunt, history), layout.Survey(population.Areas[hunt.Area])));
        var origins = future.Incidental is null ? 0 : population.Areas.Length * layout.Stocks;
        (caught, lost) = (new Cells<T>(origins), new Cells<T>(origins));
        luck = future.BadYears?.Draw(scenario.Seed, each.Single().Number, population.Stocks, future.Years);
        RunPast();
        unhunted = scenario.IsReference ? null : new Stocks<T>(stocks);
    }

    public async ValueTask<Outcome[]> RunAsync()
    {
        try
        {
            for (var t = 0; t < scenario.Future.Years && IsWanted(t); t++)
            {
                Checkpoints.Reach();
                BeginYear(t);
                foreach (var replicate in replicates)
                {
                    await replicate.SetLimitsAsync(t);
                }

                if (IsWanted(t))
                {
                    PassYear(t);
                }
            }

            Finish();
            return Array.ConvertAll(replicates, replicate => replicate.Outcome);
        }
        finally
        {
            Array.ForEach(replicates, replicate => replicate.Dispose());
        }
    }

    private static Func<string, T> ParametersOf(Replicate[] each)
    {
        var values = new Dictionary<string, T>();
        return name => values.TryGetValue(name, out var value) ? value : values[name] = Gather(name);

        T Gather(string name) => LaneWise.Of<T>(Array.ConvertAll(each, replicate => replicate.Parameter(name)));
    }

    /// <summary>Whether anybody is still to read a managed year.</summary>
    private bool IsWanted(int t) =>
        !(population.ManagementYear + t > surveys.Watch?.LastYear) && Array.Exists(replicates, each => each.Outcome.Failure is null);

    private void RunPast()
    {
        foreach (var (lane, replicate) in replicates.Index())
        {
            replicate.Outcome.RecordPristine(stocks, lane);
        }

        var past = scenario.Future.Statistics?.Past.Select(statistic => statistic.Watch(history)).ToList() ?? [];
        history.Run(past.Aggregate((Action)WatchPastYear, (all, each) => all + each.EachYear));
        surveys.Begin();

        // A past statistic may reach to the start of the first managed year.
        stocks.Spread.BeginYear(population.PastYears);
        past.ForEach(each => each.EachYear());
        foreach (var (lane, replicate) in replicates.Index())
        {
            replicate.Outcome.Past.AddRange(past.Select(each => each.Result(lane)));
            if (history.Shortfall.InLane(lane) >= 1)
            {
                replicate.Outcome.Notify("the past catches could not all be taken", Measure.Total, population.ManagementYear);
            }
        }
    }

    private void WatchPastYear()
    {
        surveys.WatchPastYear();
        Array.ForEach(fleets, fleet => fleet.WatchPastYear());
        Array.ForEach(bycatches, bycatch => bycatch.WatchPastYear());
        for (var i = 0; i < hunts.Length; i++)
        {
            hunts[i].Fleet.WatchPastYear();
            if (replicates[0].Hunters[i].Hunt.RateCap is not null
                && scenario.PastStrikes[i][history.Year - population.FirstYear] is > 0 and var struck)
            {
                var present = stocks.Present(hunts[i].Present);
                for (var lane = 0; lane < replicates.Length; lane++)
                {
                    replicates[lane].Hunters[i].NotePast(struck, present.InLane(lane));
                }
            }
        }
    }

    /// <summary>Spreads the animals, and takes the incidental catches, which are reported before the year's limits are set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void BeginYear(int t)
    {
        stocks.Spread.BeginYear(population.PastYears + t);
        unhunted?.Spread.BeginYear(population.PastYears + t);
        Record(t);
        foreach (var bycatch in bycatches)
        {
            var landed = bycatch.Take(stocks, t, ByStock(lost, bycatch.Area));
            for (var lane = 0; lane < replicates.Length; lane++)
            {
                replicates[lane].LandIncidental(bycatch.Area, t, landed.InLane(lane), bycatch.Reported);
            }

            if (unhunted is not null)
            {
                bycatch.Take(unhunted, t);
            }
        }
    }

    private void PassYear(int t)
    {
        surveys.Survey(population.ManagementYear + t);
        for (var i = 0; i < hunts.Length; i++)
        {
            Strike(i, t);
        }

        foreach (var fleet in fleets)
        {
            Catch(fleet, t);
        }

        if (replicates[0].Detail is { } detail && luck is not null)
        {
            foreach (var (stock, each) in luck[t].Index().Where(each => each.Item.Spared < 1))
            {
                detail.Add(new Detail(
                    population.ManagementYear + t, population.Stocks[stock], "catastrophe", each.Spared, "the share that survives it"));
            }
        }

        stocks.Advance(scenario.Productivity[t], scenario.Capacity[t], luck?[t]);
        unhunted?.Advance(scenario.Productivity[t], scenario.Capacity[t], luck?[t]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Strike(int index, int t)
    {
        var hunt = replicates[0].Hunters[index].Hunt;
        var present = hunt.RateCap is null ? default : stocks.Present(hunts[index].Present);
        for (var lane = 0; lane < replicates.Length; lane++)
        {
            errors[lane] = replicates[lane].ErrorIn(hunt.Name, t);
            wanted[lane] = replicates[lane].Hunters[index].Wanted(t, errors[lane].Factor, present.InLane(lane));
        }

        var landed = hunts[index].Fleet.Take(stocks, LaneWise.Of<T>(wanted));
        for (var lane = 0; lane < replicates.Length; lane++)
        {
            var own = landed.InLane(lane);
            replicates[lane].Hunters[index].Land(t, errors[lane].Factor, wanted[lane], own);
            replicates[lane].Report(hunt.Whaling.Area, t, own, errors[lane].Told);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Catch(Fleet<T> fleet, int t)
    {
        var (area, other) = (fleet.Area, scenario.Future.OtherRemovals[fleet.Area]);
        for (var lane = 0; lane < replicates.Length; lane++)
        {
            (wanted[lane], errors[lane].Told) = replicates[lane].Commercial(area, t);
        }

        var landed = fleet.Take(stocks, LaneWise.Of<T>(wanted) + other, ByStock(caught, area));
        for (var lane = 0; lane < replicates.Length; lane++)
        {
            replicates[lane].LandCommercial(area, t, wanted[lane], errors[lane].Told, landed.InLane(lane));
        }

        if (unhunted is not null && other > 0)
        {
            fleet.Take(unhunted, other);
        }
    }

    private void Record(int t)
    {
        for (var lane = 0; lane < replicates.Length; lane++)
        {
            replicates[lane].Outcome.Record(t, stocks, unhunted, lane, replicates[lane].Detail);
        }
    }

    private void Finish()
    {
        if (!IsWanted(scenario.Future.Years))
        {
            return;
        }

        Record(scenario.Future.Years);
        for (var lane = 0; lane < replicates.Length; lane++)
        {
            for (var (outcome, i) = (replicates[lane].Outcome, 0); i < caught.Length; i++)
            {
                var (area, stock) = Math.DivRem(i, population.Stocks.Length);
                outcome.CatchByStock![area][stock] = caught[i].InLane(lane);
                outcome.IncidentalByStock![area][stock] = lost[i].InLane(lane);
            }
        }
    }

    private Span<T> ByStock(Cells<T> totals, int area) =>
        totals.Length == 0 ? default : totals.AsSpan(area * population.Stocks.Length, population.Stocks.Length);
}
