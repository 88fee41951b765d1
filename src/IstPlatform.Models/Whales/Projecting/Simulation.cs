using IstPlatform.Models.Procedures;
using IstPlatform.Models.Results;
using IstPlatform.Models.Whales.Dynamics;
using IstPlatform.Models.Whales.Surveys;
using IstPlatform.Numerics;
using IstPlatform.Numerics.Differentiation;

namespace IstPlatform.Models.Whales.Projecting;

/// <summary>One replicate under one procedure: the past, then year after year of limits, surveys and catches.</summary>
internal sealed class Simulation
{
    /// <summary>Below this share of its pristine mature females, a stock is reported to have died out.</summary>
    private const double Extinct = 1e-4;

    private readonly Scenario scenario;
    private readonly ICollection<Detail>? detail;
    private readonly Population population;
    private readonly double[] mixingWeights;
    private readonly History<Real> history;
    private readonly Exposure<Real>[] surveyed;
    private readonly Exposure<Real>[] hunted;
    private readonly SurveyGenerator?[] generators;
    private readonly Records records;
    private readonly List<Notice> notices = [];

    public Simulation(Scenario scenario, int replicate, Func<string, Real> parameter, ICollection<Detail>? detail)
    {
        (this.scenario, this.detail, population) = (scenario, detail, scenario.Population);
        var (management, years) = (scenario.Management, population.PastYears + scenario.Future.Years);
        mixingWeights = scenario.Layout.MixingWeights(scenario.Seed, replicate, years);
        history = new History<Real>(scenario.Layout, parameter, mixingWeights);
        surveyed = [.. population.Areas.Select(history.Survey)];
        hunted = [.. population.Areas.Select(area => history.Distribution.Exposure(area.Shares, scenario.Future.Selectivity))];
        generators = new SurveyGenerator?[surveyed.Length];
        records = new Records(population.FirstYear, management.Records, management.SurveyDelay, years);
        RunPast(replicate);
    }

    public async ValueTask<Outcome> RunAsync()
    {
        var future = scenario.Future;
        var outcome = new Outcome(scenario, history.Stocks, notices);
        var (stocks, unhunted) = (history.Stocks, new Stocks<Real>(history.Stocks));
        var limits = new double[hunted.Length];
        using var manager = scenario.Management.Procedure.Begin(records, detail);
        for (var t = 0; t < future.Years; t++)
        {
            Record(outcome, t, stocks, unhunted);
            if (t < future.Agreed.Length)
            {
                future.Agreed[t].CopyTo(limits, 0);
            }
            else
            {
                await manager.SetLimitsAsync(population.ManagementYear + t, limits);
            }

            PassYear(outcome, t, limits, stocks, unhunted);
        }

        Record(outcome, future.Years, stocks, unhunted);
        return outcome;
    }

    /// <summary>Runs the past, sets each area's survey error from it, and simulates any surveys made before management.</summary>
    private void RunPast(int replicate)
    {
        var design = scenario.Management.Surveys;
        double[] pristine = [.. surveyed.Select(area => history.Stocks.Present(area.Mixed(0.5)).Value)];
        var past = new Dictionary<(int Area, int Year), double>();
        history.Run(() =>
        {
            var t = history.Year - population.FirstYear;
            for (var area = 0; area < surveyed.Length; area++)
            {
                if (scenario.Surveyed[area][t] || (design.Areas[area].Error as ObservedSurveyError)?.ReferenceYear == history.Year)
                {
                    past[(area, history.Year)] = Abundance(history.Stocks, area, t);
                }
            }
        });
        if (history.Shortfall.Value >= 1)
        {
            notices.Add(new Notice("the past catches could not all be taken", Measure.Total, population.ManagementYear));
        }

        for (var area = 0; area < surveyed.Length; area++)
        {
            if (design.Areas[area].Error is { } error)
            {
                var stream = new RandomStream(scenario.Seed, "survey", replicate, population.Areas[area].Name);
                generators[area] = new SurveyGenerator(design, error.Variances(pristine[area], year => past[(area, year)]), pristine[area], stream);
                foreach (var year in design.Areas[area].Years.TakeWhile(year => year < population.ManagementYear))
                {
                    Survey(area, year, past[(area, year)]);
                }
            }
        }
    }

    private void PassYear(Outcome outcome, int t, double[] limits, Stocks<Real> stocks, Stocks<Real> unhunted)
    {
        var (year, index, femaleShare) = (population.ManagementYear + t, population.PastYears + t, scenario.Future.FemaleShare);
        for (var area = 0; area < limits.Length; area++)
        {
            if (scenario.Surveyed[area][index])
            {
                Survey(area, year, Abundance(stocks, area, index));
            }

            var (name, other) = (population.Areas[area].Name, scenario.Future.OtherRemovals[area]);
            var exposure = hunted[area].Mixed(mixingWeights[index]);
            var (females, males, whole) = Take(stocks, exposure, limits[area] + other, femaleShare);
            Take(unhunted, exposure, other, femaleShare);
            (records.Females[area][index], records.Males[area][index]) = (females, males);

            // Other removals come first where there are too few whales for both.
            outcome.Catches[area][t] = whole ? limits[area] : Math.Max(0, females + males - other);
            detail?.Add(new Detail(year, name, "catch limit", limits[area], t < scenario.Future.Agreed.Length ? "agreed beforehand" : null));
            if (!whole)
            {
                detail?.Add(new Detail(year, name, "catch", outcome.Catches[area][t], "too few whales for the whole limit"));
                Notify("there were too few whales for the whole limit", name, year);
            }
        }

        stocks.Advance(scenario.Productivity[t], scenario.Capacity[t]);
        unhunted.Advance(scenario.Productivity[t], scenario.Capacity[t]);
    }

    private static (double Females, double Males, bool Whole) Take(Stocks<Real> stocks, Exposure<Real> exposure, double wanted, double femaleShare)
    {
        var (females, males) = (femaleShare * wanted, (1 - femaleShare) * wanted);
        stocks.Take(exposure, Layout.Female, females, easeFrom: 1, out var femalesShort);
        stocks.Take(exposure, Layout.Male, males, easeFrom: 1, out var malesShort);
        return (females - femalesShort.Value, males - malesShort.Value, femalesShort.Value + malesShort.Value == 0);
    }

    private double Abundance(Stocks<Real> stocks, int area, int index) => stocks.Present(surveyed[area].Mixed(mixingWeights[index])).Value;

    private void Survey(int area, int year, double abundance)
    {
        var estimate = generators[area]!.Survey(year, abundance);
        records.Add(area, estimate);
        detail?.Add(new Detail(year, population.Areas[area].Name, "survey estimate", estimate.Estimate,
            FormattableString.Invariant($"reported CV {estimate.Cv:0.000}; the true number was {abundance:G6}")));
    }

    private void Record(Outcome outcome, int t, Stocks<Real> stocks, Stocks<Real> unhunted)
    {
        for (var stock = 0; stock < population.Stocks.Length; stock++)
        {
            outcome.MatureFemales[stock][t] = stocks.MatureFemales(stock).Value;
            outcome.Unhunted[stock][t] = unhunted.MatureFemales(stock).Value;
            detail?.Add(new Detail(population.ManagementYear + t, population.Stocks[stock], "mature females", outcome.MatureFemales[stock][t]));
            if (stocks.Depletion(stock).Value < Extinct)
            {
                Notify("the stock died out", population.Stocks[stock], population.ManagementYear + t);
            }
        }
    }

    private void Notify(string what, string scope, int year)
    {
        if (!notices.Exists(notice => notice.What == what && notice.Scope == scope))
        {
            notices.Add(new Notice(what, scope, year));
        }
    }
}
