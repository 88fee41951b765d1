using IstPlatform.Modelling.Advice;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;
using IstPlatform.Models.Whales.Projecting;
using IstPlatform.Models.Whales.Thresholds;
using static IstPlatform.Models.Whales.WhaleQuantities;
using static IstPlatform.Studies.Tests.Whales.Minke.Minke;

namespace IstPlatform.Studies.Tests.Whales.Minke;

public class IncidentalTests
{
    private const string Short = "years: {projected: 12}";

    [Theory]
    [InlineData("B, J1", 1)]
    [InlineData("B, J1, over-reported", 4)]
    [InlineData("B, J2, under-reported", 0.25)]
    public async Task The_reported_incidental_catch_comes_off_the_limit_which_stays_at_or_above_zero(string use, double reported)
    {
        var run = await Pacific(use, Short).T().SimulateAsync("V3");

        var (before, limits) = (run.Series("sex ratio", "11+12NE+12SW+7E+7W+8E+8W"), run.Series("catch limit", "11"));
        var incidental = run.Series("incidental catch", "7W").Zip(run.Series("incidental catch", "11"), (x, y) => x + y).ToList();

        Assert.All(limits.Index(), each => Close(Math.Max(0, before[each.Index] - (reported * incidental[each.Index])), each.Item));
        Assert.Contains(limits, limit => limit > 0);
    }

    [Fact]
    public async Task The_risk_of_the_worst_year_has_a_name_of_its_own()
    {
        var usual = await Minke.Pacific("B, J1").T().SimulateAsync("V2");
        var worst = await Minke.Pacific("B, J1", "statistics: {relative_depletion_risk: lowest}").T().SimulateAsync("V2");

        Assert.Equal(usual["relative_depletion_risk", "O"], worst["relative_depletion_risk", "O"]);
        Assert.Equal(1 - usual["scaled_lowest_depletion", "O"], worst["worst_relative_depletion_risk", "O"]);
    }

    [Fact]
    public async Task Koreas_stated_catches_come_first_and_later_ones_follow_abundance_unless_they_are_steady()
    {
        const string KoreaAlone = Short + ", incidental: {Japan: ~}, statistics: {past: ~}";
        var following = (await Pacific("B, J1", KoreaAlone).T().SimulateAsync("V0")).Series("incidental catch", "6");
        var steady = (await Pacific("B, J1, steady-Korea", KoreaAlone).T().SimulateAsync("V0")).Series("incidental catch", "6");

        Assert.All(new[] { 77, 148, 89, 89 }.Zip(steady), pair => Close(pair.First, pair.Second));
        Close(148, following[1]);
        Assert.Equal(10, following.Skip(2).Distinct().Count());
    }

    [Fact]
    public void Under_Jii_100_a_year_were_taken_from_1900_and_managers_are_told_the_series_of_Ji()
    {
        (double True, double Told) Totals(string use)
        {
            var run = (WhaleProjection)Pacific(use).T().Under("V1").Summary.Run;
            return (run.Conditioning.Population.Hunts.Sum(hunt => hunt.Females.Sum() + hunt.Males.Sum()),
                run.Management.Records.Sum(area => area.Females.Sum() + area.Males.Sum()));
        }

        var table = File.ReadLines(Path.Combine(Repository.Study("np-minke"), "synthetic_japan_incidental_catches.csv")).Skip(1)
            .Sum(line => double.Parse(line.Split(',')[2], null));
        var (ji, jii, high) = (Totals("B, J1"), Totals("B, J2"), Totals("B, J2, Japan-150"));

        Close(ji.True, ji.Told);
        Close(ji.True - table + (100 * 100), jii.True);
        Close(ji.Told, jii.Told);
        Close(ji.True - table + (150 * 100), high.Told);
        Close(ji.Told + (3 * table), Totals("B, J1, over-reported").Told);
    }

    [Fact]
    public async Task Variant_6_cascades_one_Small_Areas_limit_over_7W_and_11_and_no_Residual_Area_has_a_limit()
    {
        var trial = Pacific("B, J1", Short).T();
        var (whole, split) = (await trial.SimulateAsync("V3"), await trial.SimulateAsync("V6"));

        // In 2000 the usable estimates are 2,400 in 7W and 1,800 in 11.
        var limit = whole.Series("catch limit", "11")[0];
        Close(limit * 2400 / 4200, split.Series("catch limit", "7W")[0]);
        Close(limit * 1800 / 4200, split.Series("catch limit", "11")[0]);
        Assert.True(limit > 0);
        Assert.Equal(["11", "12NE", "12SW", "7E", "7W", "8E", "8W", "9E", "9W"],
            split.Detail.Where(line => line.Item == "catch limit").Select(line => line.Scope).Distinct());
    }

    [Fact]
    public void A_closed_months_share_goes_to_the_open_ones_and_a_closed_area_takes_nothing()
    {
        var trial = Pacific("B, J1, closures").T();
        var (areas, whaling) = (trial.Conditioning().Population.SubAreas, ((WhaleProjection)trial.Under("V1").Summary.Run).Future.Whaling!);

        var split = whaling.Single(each => areas[each.Area] == "12SW").Split;

        Assert.DoesNotContain(whaling, each => areas[each.Area] == "11");
        Assert.Equal([1, 3, 4, 5], split.Select(each => each.Month!.Value));
        Close(0.3 / 0.75, split[1].Female + split[1].Male);
    }

    [Theory]
    [InlineData("V3", true)]
    [InlineData("V6", true)]
    [InlineData("V2", false)]
    public async Task A_Small_Area_that_holds_7W_takes_there_what_it_cannot_take_in_11(string variant, bool moves)
    {
        var open = await Pacific("B, J1", Short).T().SimulateAsync(variant);
        var closed = await Pacific("B, J1, closures", Short).T().SimulateAsync(variant);
        double First(Simulated run, string area) => run.Series("catch limit", area).FirstOrDefault();

        Assert.True(First(open, "11") > 0 || !moves);
        Close(First(open, "7W") + (moves ? First(open, "11") : 0), First(closed, "7W"));
        Assert.Empty(closed.Series("catch limit", "11"));
    }

    [Fact]
    public async Task Correcting_for_g0_doubles_what_the_RMP_is_told()
    {
        var (corrected, raw) = (Pacific("B, J1, g0-corrected", Short).T(), Pacific("B, J1, g0-uncorrected", Short).T());

        var (high, low) = (await corrected.SimulateAsync("V1"), await raw.SimulateAsync("V1"));

        Assert.Equal(corrected.Replicates.Key, raw.Replicates.Key);
        Close(2 * low.Series("survey estimate", "12NE")[0], high.Series("survey estimate", "12NE")[0]);
        Assert.Contains("4800 in 1991",
            high.Detail.First(line => line is { Item: "catch limit algorithm", Scope: "7W" }).Note, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Risk_is_against_the_run_with_incidental_catch_only_and_catches_by_stock_add_up()
    {
        var trial = Pacific("A, J1").T();
        var (run, alone) = (await trial.SimulateAsync("V3"), await trial.SimulateAsync("V0"));
        double Sum(string statistic) => run.Projected.Measures.Where(each => each.Statistic == statistic).Sum(each => each.Value);

        Close(1 - (run[FinalSize, "J"] / alone[FinalSize, "J"]), run[RelativeDepletionRisk, "J"]);
        Assert.True(run[RelativeDepletionRisk, "J"] > 0.01);
        Close(run[TotalCatch, Measure.Total], Sum(TotalCatchByOrigin));
        Close(run[TotalRemovals, Measure.Total], Sum(TotalCatchByOrigin) + Sum(TotalIncidentalByOrigin));
        Close(run[MeanRemovals, Measure.Total], Sum(MeanRemovalsFromStock));
        Assert.Equal(["J", "O", "W"], trial.Under("V3").Thresholds.Select(each => each.Name.Split(':')[1]).Distinct());
    }

    [Fact]
    public async Task Past_statistics_agree_with_the_fitted_trajectories()
    {
        var trial = Pacific("B, J1", Short + ", statistics: {past: {"
            + "fall: {kind: decline, sub_areas: 12NE, months: [8, 9], from: 1980, to: 1982}, "
            + "J: {kind: catch_share, stock: J, fleets: Japan, from: 1993, to: 1998}, "
            + "O: {kind: catch_share, stock: O, fleets: Japan, from: 1993, to: 1998}, "
            + "Korea: {kind: catch_share, stock: J, fleets: Korea, from: 1985, to: 1990}}}").T();
        var (fit, run) = (await trial.FitAsync(), await trial.SimulateAsync("V0"));

        var fitted = fit.Trajectories.Single(each => each.Scope == "12NE").Values;

        Assert.Equal(1 - Math.Sqrt(fitted[52] / (double)fitted[50]), run[PastDecline, "fall"], 1e-6);
        Close(1, run[PastCatchShare, "Korea"]);
        Close(1, run[PastCatchShare, "J"] + run[PastCatchShare, "O"]);
        Assert.InRange(run[PastCatchShare, "J"], 0.01, 0.99);
    }

    [Fact]
    public void Only_the_baseline_trials_are_plotted_and_no_key_depends_on_that()
    {
        var trials = Bundled.Files("np-minke", 1).Read().Trials;
        var (plotted, plain) = (Pacific("B, J1", "plots: true").T(), Pacific("B, J1").T());

        Assert.Equal((59, 16), (trials.Count, trials.Count(trial => !trial.Display.TablesOnly)));
        Assert.All(trials, trial => Assert.Equal(trial.Name.Length > "A-J1-1".Length, trial.Display.TablesOnly));
        Assert.Equal((false, true), (plotted.Display.TablesOnly, plain.Display.TablesOnly));
        Assert.Equal(plotted.Under("V1").Summary.Key, plain.Under("V1").Summary.Key);
    }

    [Fact]
    public async Task J_has_its_own_grades_and_they_count_in_no_verdict()
    {
        var run = Pacific("B, J2, J-at-15").Edit("V1:\n", "V7: {procedure: fixed, catch: {11: 30}}\n  V1:\n").T().Under("V7");

        var verdict = await new Modelling.Computations.Recomputation().ComputeAsync(run.Verdict!, Bundled.Stop);

        var (j, o) = (verdict.Tests.Where(test => test.Stock == "J"), verdict.Tests.Where(test => test.Stock == "O"));
        Assert.Equal((Grade.Unacceptable, Grade.Acceptable), (j.Min(test => test.Grade), verdict.Grade));
        Assert.Equal(o.Max(test => test.Value - test.Acceptable), verdict.Margin);
    }

    [Fact]
    public void Separate_advice_takes_the_acceptable_variant_with_most_catch_from_the_other_stocks_and_gives_its_range_of_risk()
    {
        static AdvisedRun Run(string trial, string variant, Grade grade, double fromO, double risk, TrialWeight weight = TrialWeight.High)
        {
            static Statistic Flat(string name, string scope, double value) =>
                new(name, scope, default!, new(value, value, value), default!, value, 1);
            Statistic[] statistics =
                [Flat(MeanCatchFromStock, "O", fromO), Flat(MeanCatchFromStock, "J", 500 * risk),
                    Flat(RelativeDepletionRisk, "J", risk), Flat(AddedExtinction, "J", risk / 10)];
            return new(trial, variant, weight, new Verdict(grade, true, 0, 0, 0, []))
            {
                Statistics = statistics,
                Terms = [new("stock", "J"), new("hypothesis", trial[..1]), new("risk", RelativeDepletionRisk)],
            };
        }

        AdvisedRun[] runs =
        [
            Run("a1", "bold", Grade.Unacceptable, 200, 0.5), Run("a2", "bold", Grade.Acceptable, 200, 0.5),
            Run("a1", "coastal", Grade.Acceptable, 90, 0.4), Run("a2", "coastal", Grade.Acceptable, 90, 0.4),
            Run("a1", "best", Grade.Acceptable, 100, 0.1), Run("a2", "best", Grade.Acceptable, 110, 0.2),
            Run("a3", "best", Grade.Unacceptable, 0, 0.9, TrialWeight.Low),
        ];

        var advice = new SeparateStockAdvice(runs).Compute(new OutputSet()).Further.Single();

        Assert.Equal(("best", "a"), (advice.Variant, advice.Rows.Single().Label));
        Assert.Equal([0.1, 0.2, 0.01, 0.02], advice.Rows[0].Values);
        Assert.Null(new SeparateStockAdvice(runs[..2]).Compute(new OutputSet()).Further.Single().Variant);
    }
}
