using IstPlatform.Models.Whales.Dynamics;
using IstPlatform.Models.Whales.Projecting;
using IstPlatform.Numerics;
using IstPlatform.Numerics.Differentiation;

namespace IstPlatform.Models.Whales.Surveys;

/// <summary>The simulated surveys of all areas, in every lane. It must be made while the stocks are still pristine.</summary>
internal sealed class SurveyProgramme<T>
    where T : struct, IReal<T>
{
    private readonly Scenario scenario;
    private readonly History<T> history;
    private readonly ManagedReplicate[] replicates;
    private readonly Surveyed[] areas;

    public SurveyProgramme(Scenario scenario, History<T> history, ManagedReplicate[] replicates)
    {
        (this.scenario, this.history, this.replicates) = (scenario, history, replicates);
        areas = [.. scenario.Management.Surveys.Areas.Index().Where(each => each.Item.Error is not null).Select(each =>
        {
            var exposure = history.Layout.Survey(scenario.Population.Areas[each.Index], scenario.Management.Surveys.Counted);
            return new Surveyed(each.Index, each.Item, exposure, history.Stocks.Present(exposure),
                [.. each.Item.Error!.Years()], new SurveyGenerator?[replicates.Length]);
        })];
    }

    /// <summary>Is given the first lane's estimate of every area in every managed year, planned or not.</summary>
    public SurveyWatch? Watch { get; init; }

    public void WatchPastYear()
    {
        foreach (var area in areas)
        {
            if (scenario.Surveyed[area.Index][history.Year - scenario.Population.FirstYear] || area.ReferenceYears.Contains(history.Year))
            {
                area.Past[history.Year] = history.Stocks.Present(area.Exposure);
            }
        }
    }

    /// <summary>Once the past has run, simulates any surveys made before management.</summary>
    public void Begin()
    {
        foreach (var area in areas)
        {
            foreach (var year in area.Plan.Years.TakeWhile(year => year < scenario.Population.ManagementYear))
            {
                Survey(area, year, area.Past[year]);
            }
        }
    }

    /// <summary>Makes the surveys planned for a managed year.</summary>
    public void Survey(int year)
    {
        foreach (var area in areas)
        {
            Watch?.Add(scenario.Population.Areas[area.Index].Name, year,
                GeneratorOf(area, year, 0).Survey(year, history.Stocks.Present(area.Exposure).InLane(0)).Estimate
                    / scenario.Management.Surveys.Correction);
            if (scenario.Surveyed[area.Index][year - scenario.Population.FirstYear])
            {
                Survey(area, year, history.Stocks.Present(area.Exposure));
            }
        }
    }

    private void Survey(Surveyed area, int year, T abundance)
    {
        var isSteady = scenario.Management.Surveys is { BiasTrend: null, CvTrend: null };
        for (var lane = 0; lane < replicates.Length; lane++)
        {
            var generator = isSteady ? area.Generators[lane] ??= GeneratorOf(area, year, lane) : GeneratorOf(area, year, lane);
            replicates[lane].Learn(area.Index, generator.Survey(year, abundance.InLane(lane)), abundance.InLane(lane));
        }
    }

    private SurveyGenerator GeneratorOf(Surveyed area, int year, int lane)
    {
        var (design, plan, pristine) = (scenario.Management.Surveys, area.Plan, area.Pristine.InLane(lane));
        var bias = (plan.Bias ?? design.Bias) * (plan.BiasParameter is { } name ? history.Parameter(name).InLane(lane) : 1);
        var error = design.CvTrend is { } trend ? plan.Error!.Times(trend.At(year, 1)) : plan.Error!;
        return new SurveyGenerator(
            design with { Bias = bias * (design.BiasTrend?.At(year, 1) ?? 1) },
            error.Variances(pristine, past => area.Past[past].InLane(lane)), pristine,
            new RandomStream(scenario.Seed, "survey", replicates[lane].Number, scenario.Population.Areas[area.Index].Name))
        { Coverage = plan.Coverage };
    }

    /// <param name="Generators">By lane.</param>
    private sealed record Surveyed(
        int Index, AreaSurveys Plan, Exposure Exposure, T Pristine, int[] ReferenceYears, SurveyGenerator?[] Generators)
    {
        public Dictionary<int, T> Past { get; } = [];
    }
}
