using IstPlatform.Models.Tuna.Projecting;

namespace IstPlatform.Studies.Tests.Tuna;

/// <summary>Schedules, and the rules that a commission tests on them.</summary>
public sealed class ScheduleTests
{
    private const string Blocks = ", schedule: {block_years: 3, lag: 1}";

    [Theory]
    [InlineData(1000, 1040, 1000)]
    [InlineData(1000, 1050, 1050)]
    [InlineData(1000, 1500, 1200)]
    [InlineData(2000, 2090, 2000)]
    [InlineData(2000, 2900, 2300)]
    [InlineData(2000, 0, 1000)]
    [InlineData(2900, 9000, 3000)]
    [InlineData(9000, 9000, 3000)]
    [InlineData(200, 235, 200)]
    public void The_bounds_match_a_hand_calculation(double previous, double wanted, double limit) => Assert.Equal(limit, new Schedule(3, 0)
    {
        LeastChange = new(40, 0.05),
        GreatestIncrease = new(300, 0.2),
        GreatestDecrease = new(null, 0.5),
        Cap = 3000,
    }.Bounded(wanted, previous), 1e-9);

    [Fact]
    public async Task A_users_procedure_is_asked_once_a_block_with_older_data_and_its_split_is_kept()
    {
        const string Variant = "procedure: program, command: sh rule.sh, split: procedure, data: [cpue_numbers, ages], "
            + "schedule: {block_years: 4, lag: 2, max_change: {percent: 10}}";
        var study = SmallTuna.Study("future: {agreed_catches: [1000]}", Variant, files => files["rule.sh"] = "true");
        var answering = new Answering(_ => [3000, 1000]);
        study.Work.Outputs.Decisions = answering;

        var projected = await study.ProjectAsync("T", "V");

        Assert.Equal([(2003, 4, 2000, 1999, 1999), (2007, 4, 2004, 2003, 2003)], answering.Questions.Take(2).Select(question => (
            question.GetProperty("year").GetInt32(), question.GetProperty("years").GetInt32(),
            1981 + question.GetProperty("catches")[0].GetProperty("total").GetArrayLength(),
            1981 + question.GetProperty("indices")[0].GetProperty("values").GetArrayLength(),
            question.GetProperty("compositions")[0].GetProperty("years").EnumerateArray().Last().GetInt32())));
        Assert.Equal(5, answering.Questions.Count);
        Assert.Equal([1000, 1100, 1100, 1100, 1100, 1210], projected.Trajectories.Series("catch")[..6]);
        Assert.Equal([825, 907.5], projected.Trajectories.Series("catch", "line")[4..6]);
    }

    [Theory]
    [InlineData("", 1.3, 1000)]
    [InlineData("reported: limit", 1.3, 1000)]
    [InlineData("reported: removals", 1.3, 1300)]
    public async Task A_procedure_is_told_only_the_reported_catch(string reported, double bias, double told)
    {
        var trial = $"fisheries: {{line: {{unreported: 0.5}}}}, future: {{fisheries: {{line: {{unreported: 0.4}}}}, implementation_error: "
            + $"{{bias: 1.3, {reported}}}}}";
        var study = SmallTuna.Study(trial, "procedure: program, command: sh rule.sh", files => files["rule.sh"] = "true");
        var answering = new Answering(_ => [1000]);
        study.Work.Outputs.Decisions = answering;

        var projected = await study.ProjectAsync("T", "V");

        var line = answering.Questions[1].GetProperty("catches")[0].GetProperty("total");
        Assert.Equal(900, line[19].GetDouble());
        Assert.Equal(told, line[20].GetDouble(), 1e-9);
        Assert.Equal(1000 * bias, projected.Value("mean_catch_first_5"), 1e-9);
    }

    [Theory]
    [InlineData("", 40)]
    [InlineData("sample_sizes: {net: {ages: 7}}, sample_sizes_from: fit", 7)]
    [InlineData("sample_sizes_from: fit", 0)]
    public async Task Future_samples_have_the_mean_the_stated_or_the_effective_size(string future, double size)
    {
        var study = SmallTuna.Study($"future: {{{future}}}", "procedure: program, command: sh rule.sh, data: ages",
            files => files["rule.sh"] = "true");
        var answering = new Answering(_ => [1000]);
        study.Work.Outputs.Decisions = answering;
        var (fitted, samples) = ((await study.FitAsync("T")).Trajectories.Series("ages", "net").Chunk(11),
            study.Model("T").Fisheries[1].Ages);
        var effective = samples.Zip(fitted,
            (sample, p) => p.Sum(each => each * (1 - each)) / p.Select((each, a) => Math.Pow(sample.Shares[a] - each, 2)).Sum());

        await study.ProjectAsync("T", "V");

        Assert.Equal(size > 0 ? size : Math.Round(20 / effective.Sum(each => 1 / each)),
            answering.Questions[^1].GetProperty("compositions")[0].GetProperty("rows").EnumerateArray().Last()
                .EnumerateArray().Sum(each => each.GetDouble()));
    }

    [Theory]
    [InlineData("index_target, target: 1.2, gain: 0.7")]
    [InlineData("hockey_stick, rate: 0.6, trigger: 1.1, limit: 0.3")]
    public async Task A_rule_on_the_index_follows_its_formula_in_trials_and_for_real(string rule)
    {
        var variant = $"procedure: {rule}, reference_years: [1985, 1989], years: 2{Blocks}";
        var study = InTonnes(variant);
        var series = await study.TraceAsync("T", "V");
        double[] index = [.. study.Model("T").Indices[0].Values, .. series["index"]];

        var limit = 1000.0;
        for (var t = 0; t < 20; t++)
        {
            // The limit of 2002 + t is decided in 2001 + t, from the index of 1998 + t and 1999 + t.
            var x = index[(16 + t)..(18 + t)].Average() / index[3..8].Average();
            limit = t % 3 > 0 ? limit
                : rule.StartsWith('i') ? limit * (1 + (0.7 * ((x / 1.2) - 1)))
                : 0.6 * Math.Clamp((x - 0.3) / 0.8, 0, 1) * x * 2300;
            Assert.Equal(limit, series["catch_limit"][t], 1e-8);
        }

        Assert.True(series["catch_limit"].Distinct().Count() > 3);
        await AssertRealAsync(study, series["catch_limit"][0]);
    }

    [Fact]
    public async Task A_hockey_stick_on_an_assessment_takes_its_share_of_the_best_fits_biomass()
    {
        var study = InTonnes("procedure: hockey_stick, status: assessment, rate: 0.8, trigger: 2.5, limit: 0.2" + Blocks);
        var model = study.Model("T");
        double[] catches = [.. model.Fisheries[0].Catches[..19].Select(line => line + 100)];
        var (r, k, depletion) = BestBySearch(catches, model.Indices[0].Values[..18]);

        var limit = (await study.TraceAsync("T", "V"))["catch_limit"][0];

        Assert.Equal(1, limit / (0.8 * ((2 * depletion) - 0.2) / 2.3 * r / 2 * depletion * k), 1e-3);
        await AssertRealAsync(study, limit);
    }

    [Theory]
    [InlineData(0.1, 900)]
    [InlineData(0.35, 560)]
    [InlineData(0.2, 5000)]
    public void The_assessment_finds_a_known_stock_and_the_best_fit_to_a_noisy_index(double r, double k)
    {
        double[] catches = [.. Enumerable.Range(0, 40).Select(t => t < 22 ? 3.0 * t : 18)];
        var path = Path(r, k, catches);
        double[] noisy =
            [.. path[..38].Select((biomass, t) => t % 7 == 3 ? double.NaN : 0.01 * biomass * Math.Exp(0.25 * Math.Sin(t * t)))];

        var exact = new SurplusProductionFit(0.2, 100, 0.001).Estimate(catches, path.AsSpan(0, 40));
        var found = new SurplusProductionFit(0.2, 0.5, 0.2).Estimate(catches, noisy);

        Assert.Equal(r, exact.Rate, 1e-3);
        Assert.Equal(path[^1] / k, exact.Depletion, 1e-3);
        Assert.Equal(BestBySearch(catches, noisy).Depletion, found.Depletion, 1e-3);
        Assert.Equal(double.NaN, new SurplusProductionFit(0.2, 0.5, 0.2).Estimate(catches, [1.0]).Rate);
    }

    /// <summary>The figures are from a grid of 10 values of r by 2,500 of K. The other minimum is a stock at 99% of K.</summary>
    [Fact]
    public void The_assessment_finds_the_better_of_two_minima_in_the_bundled_data()
    {
        var model = TunaStudy.Shipped.Model("base");
        double[] catches = [.. Enumerable.Range(0, 50).Select(t => model.Fisheries.Sum(fishery => fishery.Catches[t]))];

        var found = new SurplusProductionFit(0.2, 0.5, 0.2)
            .Estimate(catches, [.. Enumerable.Repeat(double.NaN, 18), .. model.Indices[0].Values[..31]]);

        Assert.InRange(found.Rate, 0.08, 0.1);
        Assert.InRange(found.Depletion, 0.355, 0.37);
    }

    [Theory]
    [InlineData("index_target, reference_years: [1990, 1995]", "target")]
    [InlineData("index_target, reference_years: [1990, 1995]", "gain")]
    [InlineData("hockey_stick, reference_years: [1990, 1995]", "rate")]
    [InlineData("hockey_stick, status: assessment", "trigger")]
    [InlineData("hockey_stick, status: assessment", "limit")]
    public void Every_control_can_be_tuned(string rule, string control) => Assert.Equal(
        SmallTuna.Study(variant: $"procedure: {rule}, {control}: 0.75, schedule: {{cap: 800}}").Run("T", "V").Run.Key,
        SmallTuna.Study(variant: $"procedure: {rule}, schedule: {{cap: 5}}").Run("T", "V").Run.WithControl(control, 0.75)!
            .WithControl("schedule.cap", 800)!.Key);

    [Theory]
    [InlineData("index_target", "reference_years: give the first and the last")]
    [InlineData("index_target, reference_years: [1998, 2000]" + Blocks, "can use data only up to 1999")]
    [InlineData("hockey_stick, status: assessment, limit: 2", "must not be above the trigger")]
    [InlineData("fixed, catch: 5, schedule: {min_change: {tonnes: 9}, max_decrease: {tonnes: 5}}", "must not be above the greatest")]
    [InlineData("none, schedule: {cap: 5}", "unknown setting 'schedule'")]
    public void A_variant_that_cannot_be_meant_is_refused(string variant, string cause) =>
        Assert.Contains(cause, Assert.Single(SmallTuna.Study(variant: $"procedure: {variant}").Reading.Faults).Cause);

    [Fact]
    public async Task A_real_limit_keeps_to_the_schedule_and_to_its_block()
    {
        var study = InTonnes("procedure: fixed, catch: 100, schedule: {block_years: 3, max_decrease: {percent: 25}}");

        await AssertRealAsync(study, 750);
        Assert.Collection(study.Study.RealLimits("V", 2004).Basis.Remarks,
            remark => Assert.StartsWith("A new block starts in 2002", remark), remark => Assert.Contains("block of 2002 to 2004", remark));
        Assert.Contains("sets the limit of 2002 to 2004", study.Study.RealLimits("V", 2005).Refusal);
    }

    private static async Task AssertRealAsync(TunaStudy study, double limit)
    {
        var real = await study.Work.ComputeAsync(study.Study.RealLimits("V", 2002).Limits!);
        Assert.Equal([2002, 2003, 2004], real.Limits.Select(each => each.Year));
        Assert.All(real.Limits, each => Assert.Equal(limit, each.Limit, 1e-8));
    }

    /// <summary>The net takes 100 t a year, so that a real limit needs no fitted weights.</summary>
    private static TunaStudy InTonnes(string variant) => SmallTuna.Study(variant: variant, edit: files =>
    {
        files["study.yaml"] = files["study.yaml"].Replace("catch_in: numbers, ", "");
        files["catches.csv"] = files["catches.csv"].Replace(",30000", ",100");
    });

    private static double[] Path(double r, double k, double[] catches) =>
        catches.Aggregate(new[] { k }, (path, taken) => [.. path, path[^1] + (r * path[^1] * (1 - (path[^1] / k))) - taken]);

    /// <summary>The default assessment, by golden sections on r and, within that, on K.</summary>
    private static (double R, double K, double Depletion) BestBySearch(double[] catches, double[] index)
    {
        double Objective(double lnR, double lnK)
        {
            var path = Path(Math.Exp(lnR), Math.Exp(lnK), catches);
            var errors = index.Zip(path, (value, biomass) => Math.Log(value / biomass)).Where(double.IsFinite).ToList();
            var mean = errors.Average();
            return !path.All(biomass => biomass > 0) ? 1e9 - lnK
                : errors.Sum(error => Math.Pow((error - mean) / 0.2, 2)) + Math.Pow((lnR - Math.Log(0.2)) / 0.5, 2)
                    + Math.Pow((lnK - Math.Log(10 * catches.Max())) / 2, 2);
        }

        static double Least(Func<double, double> f, double low, double high)
        {
            while (high - low > 1e-7)
            {
                var (left, right) = (low + (0.382 * (high - low)), low + (0.618 * (high - low)));
                (low, high) = f(left) < f(right) ? (low, right) : (left, high);
            }

            return low;
        }

        double BestK(double lnR) => Least(lnK => Objective(lnR, lnK), Math.Log(2 * catches.Max()), Math.Log(200 * catches.Max()));
        var best = Least(lnR => Objective(lnR, BestK(lnR)), -4, 0);
        var (r, k) = (Math.Exp(best), Math.Exp(BestK(best)));
        return (r, k, Path(r, k, catches)[^1] / k);
    }
}
