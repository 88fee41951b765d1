using IstPlatform.Modelling.Computations;
using IstPlatform.Models.Whales.Biology;
using IstPlatform.Models.Whales.Dynamics;
using IstPlatform.Models.Whales.Fitting;
using IstPlatform.Models.Whales.Procedures;
using IstPlatform.Models.Whales.Procedures.Cla;
using IstPlatform.Models.Whales.Procedures.Rmp;
using IstPlatform.Models.Whales.Projecting;
using IstPlatform.Models.Whales.Surveys;
using IstPlatform.Models.Whales.Thresholds;
using IstPlatform.Numerics;
using static IstPlatform.Studies.Tests.Whales.Minke.Minke;

namespace IstPlatform.Studies.Tests.Whales.Combined;

/// <summary>What each setting does, worked by hand on the synthetic fin whale study.</summary>
public sealed class ProcessSettingsTests
{
    [Fact]
    public void The_study_has_52_trials_of_which_those_that_differ_only_in_the_future_share_their_fits()
    {
        var study = Bundled.Files("na-fin", 1).Read();

        Assert.Equal((52, 41), (study.Trials.Count, study.Trials.DistinctBy(trial => trial.Replicates.Key).Count()));
        Assert.Equal(["C1", "C2", "C3", "S", "W"], study.Named("NF-B6-4").Conditioning().Population.Stocks);
    }

    [Fact]
    public void Mixing_moves_in_a_straight_line_and_back()
    {
        var population = Fin("", "III, C2-moves-and-returns").T().Conditioning().Population;

        var weights = MixingDraws.Of(population, 1, 1, 251).Weights[Array.IndexOf(population.Stocks, "C2")];

        Assert.Equal([0, 0.25, 1, 0.5, 0, 0], new[] { 1985, 1990, 2005, 2015, 2025, 2100 }.Select(year => weights[year - 1864][1]));
    }

    [Fact]
    public void A_period_keeps_what_it_does_not_change_and_a_dome_falls_from_its_peak()
    {
        const string Past = "selectivity: {past: {female: {a50: 4, delta: 1}, male: {a50: 3, delta: 2}, dome: {peak: 8, decline: 0.1}, "
            + "from_year: {2000: {a50: 6}}}}";

        var periods = Fin(Past).T().Conditioning().Population.Hunts[0].Selectivity.Periods;

        static double Logistic(double x) => 1 / (1 + Math.Exp(-x));
        Assert.Equal([null, 2000], periods.Select(period => period.From));
        Close(0.5 / Logistic(4), periods[0].Females.ByAge[4]);
        Close(0.81, periods[0].Males.ByAge[10]);
        Close(0.5 / Logistic(1), periods[1].Males.ByAge[6]);
        Assert.Equal(Ogive.KnifeEdge(3, 25), Fin("selectivity: {past: {male: 3}}, conditioning: {parameters: {a50_male: ~, delta_male: ~}}")
            .T().Conditioning().Population.Hunts[0].Selectivity.Periods[0].Males.ByAge);
    }

    [Fact]
    public void Flows_that_would_empty_a_stock_are_cut_so_that_it_stays_pristine()
    {
        var model = Fin("").T().Conditioning();
        var population =
            model.Population with { Hunts = [model.Population.Hunts[0] with { Females = new double[50], Males = new double[50] }] };
        var history = new History<Numerics.Differentiation.Real>(new Layout(population, []),
            name => name switch { "K_C2" => 300, ['K', ..] => 5000, ['d', 'i', ..] => 0.4, _ => 1 }, MixingDraws.Of(population, 1, 1, 50));

        history.Run();

        Close(1, history.Stocks.Dispersal.Pairs[0].FromSecond.Value + history.Stocks.Dispersal.Pairs[1].FromFirst.Value);
        Close(300, history.Stocks.MatureFemales(1).Value);
    }

    [Fact]
    public async Task Limits_are_set_in_the_listed_years_and_then_in_blocks()
    {
        var run = await Fin("rmp: {limit_years: [2019, 2030]}, years: {projected: 30}").T().SimulateAsync("V1");

        Assert.Equal([2015, 2019, 2030, 2036, 2042], run.Years("catch limit algorithm", "WI"));
    }

    [Fact]
    public async Task A_share_that_is_not_taken_goes_to_no_other_area()
    {
        var run = await Fin("years: {projected: 6}").T().SimulateAsync("V5");

        var (whole, forgone) = (run.Series("catch limit algorithm", "EG+WI")[0], run.Series("cascading", "EG")[0]);
        Assert.True(forgone > 1);
        Assert.All(run.Series("catch limit", "EG"), limit => Assert.Equal(0, limit));
        Close(whole - forgone, run.Series("catch limit", "WI")[0]);
    }

    [Fact]
    public void Managers_have_their_own_CVs_and_a_variant_its_own_estimates_and_surveys()
    {
        var trial = Fin("").Replace("abundance.csv", "\nWG,1990,", "\nWI,1990,1000,0.7,0.1,1100,600\nWG,1990,").T();
        Management Under(string variant) => ((WhaleProjection)trial.Under(variant).Summary.Run).Management;
        SurveyEstimate Told(string variant) =>
            Under(variant).Records.Single(area => area.Name == "WI").Estimates.Single(each => each.Year == 1990);

        Assert.Contains(new AbundanceEstimate("WI", 1990, 1000, 0.7), trial.Conditioning().Parts.OfType<AbundancePart>()
            .Single().Estimates);
        Assert.Equal((new SurveyEstimate(1990, 1000, 0.1), new SurveyEstimate(1990, 600, 0.1)), (Told("V1"), Told("V4")));
        Assert.Equal((null, new SurveyCoverage(0.78, 0.081)),
            (Under("V1").Surveys.Areas[^1].Coverage, Under("V4").Surveys.Areas[^1].Coverage));
    }

    [Fact]
    public void The_share_that_a_survey_covers_has_its_mean_and_standard_deviation()
    {
        var (variances, stream) = (new SurveyVariances(0.04, 0.01, 1, 10), new RandomStream(1, "survey", 1, "A"));
        var whole = new SurveyGenerator(new SurveyDesign([], 1, null), variances, 10_000, stream);
        var partial = new SurveyGenerator(new SurveyDesign([], 1, null), variances, 10_000, stream) { Coverage = new(0.78, 0.162) };

        double[] shares =
            [.. Enumerable.Range(0, 20_000).Select(year => partial.Survey(year, 8000).Estimate / whole.Survey(year, 8000).Estimate)];

        Assert.Equal(0.78, shares.Average(), 0.004);
        Assert.Equal(0.162, Math.Sqrt(shares.Average(share => (share - 0.78) * (share - 0.78))), 0.004);
        Assert.InRange(shares.Max(), 0.99, 1);
    }

    [Theory]
    [InlineData(1990, 1993, 1992)]
    [InlineData(2020, 2023, 2021)]
    public void The_programs_combined_estimate_pools_geometrically_and_is_dated_towards_the_start_of_management(
        int first, int last, int dated)
    {
        var rmp = (RevisedManagementProcedure)((WhaleProjection)Fin("").T().Under("V2").Summary.Run).Management.Procedure;
        AreaRecord Area(string name, params SurveyEstimate[] estimates) => new(name, new double[151], new double[151], estimates, 0);
        var records = new Records(1864,
            [Area("EG", new(first, 100, 0.2), new(first + 1, 400, 0.2)), Area("WI", new SurveyEstimate(first, 50, 0.1))], 2, 251);
        var combined = new List<SurveyEstimate>();

        new SurveyRounds(rmp with { Windows = [new(["EG", "WI"], first, last)] }, records, ["EG", "WI"]).AddUpTo(2100, combined);

        Assert.Equal(dated, combined.Single().Year);
        Close(250, combined[0].Estimate);
        Close(Math.Sqrt((200 * 200 * 0.02) + 25) / 250, combined[0].Cv);
    }

    [Fact]
    public void Equivalent_trials_can_have_the_species_own_biology()
    {
        LifeHistory Life(string trial) => ((EquivalentProjection)Fin(trial).T().Under("V1").Thresholds[0].Summary.Run).Population.Life;
        var (own, standard) = (Life(""), Life("verdicts: {equivalent: {biology: standard, recruitment: ~}}"));

        Assert.Equal((25, Component.OnePlus, 20), (own.PlusGroup, own.DensityComponent, standard.PlusGroup));
        Close(Math.Exp(-0.08), own.Survival[3]);
        Close(1 / (1 + Math.Exp(-(4 - 3.82) / 0.79)), own.Recruitment![4]);
    }

    /// <summary>With no catch the model is level, so its best fit is the mean logarithm, and the misses' mean square is σ².</summary>
    [Fact]
    public async Task An_additional_CV_is_estimated_from_the_actual_data_and_then_held()
    {
        double[] misses = [0.5, -0.5, 0.3, -0.3, 0.4, -0.4];
        var trial = new SmallStudy(new Dictionary<string, byte[]>()).With("catches.csv", "year,sex,catch\n2000,female,0\n")
            .With("abundance.csv", "year,estimate,sampling_cv\n" + string.Concat(misses.Select((miss, t) =>
                FormattableString.Invariant($"{2001 + t},{5000 * Math.Exp(miss)},0.2\n"))))
            .With("study.yaml", """
                name: level
                model: whale
                replicates: 1
                settings:
                  years: {first: 2000, management: 2010}
                  sub_areas: [A]
                  biology: {plus_group: 10, mortality: 0.08, maturity: 5, msyr: 0.01}
                  catches: catches.csv
                  missing_catches: zero
                  abundance: abundance.csv
                  conditioning:
                    parameters: {extra: {start: 0.1, min: 0.001, max: 2}}
                    likelihood: {abundance: {additional_cv: extra}}
                trials: {T: {}}
                variants: {V0: {procedure: none}}
                """).T();

        var (actual, replicate) = (trial.Conditioning().Start!.Compute(new OutputSet()), await trial.FitAsync());

        Close(5000, actual.Parameters.Value("K_1"), 1e-4);
        Close(Math.Sqrt(misses.Average(miss => miss * miss) - 0.04), actual.Parameters.Value("extra"), 1e-3);
        Assert.Equal(actual.Parameters.Value("extra"), replicate.Parameters.Value("extra"));
    }

    [Fact]
    public void The_fates_of_tags_are_drawn_with_replacement()
    {
        var tags = Fin("").T().Conditioning().Parts.OfType<ReleaseTagPart>().Single();
        var draws = Enumerable.Range(1, 2000).Select(replicate => tags.DrawTargets(1, replicate, _ => 0)).ToList();

        Assert.All(tags.ActualTargets().Index(), fate =>
            Assert.Equal(fate.Item, draws.Average(each => each[fate.Index]), 4 * Math.Sqrt(fate.Item / draws.Count)));
    }

    [Fact]
    public async Task Floors_hold_a_stock_up()
    {
        var fit = await Fin("conditioning: {stock_size: {min: 4000}, likelihood: {minimum_depletion: {floor: 0.9}}}").T().FitAsync();

        Assert.Null(fit.Failure);
        Assert.InRange(fit.Parameters.Where(each => each.Name[0] == 'K').Min(each => each.Value), 3999.99, 1e9);
        Assert.Equal(0.9, fit.Derived.Where(each => each.Name.StartsWith("depletion", StringComparison.Ordinal))
            .Min(each => each.Value), 0.002);
    }

    [Theory]
    [InlineData("dispersal: [{between: [C1, C2], rate: 0.1}, {between: [C2, C1], rate: 0.2}]", "this pair is listed twice")]
    [InlineData("dispersal: {between: [C1, C2], rate: dispersal_C1C2}", "dispersal_C1_C2")]
    [InlineData("conditioning: {parameters: {dispersal_C1_C2: {max: 3}}}", "the bounds of the parameter dispersal_C1_C2 go beyond that")]
    [InlineData("selectivity: {past: {from_year: {2030: {a50: late}}}}, conditioning: {parameters: {late: {start: 4, min: 1, max: 9}}}",
        "no data bear on the free parameter late")]
    [InlineData("selectivity: {future: 3}", "give either future or future_as_past")]
    [InlineData("selectivity: {past_by_fleet: {nets: 3}}", "hunt or fleet 'nets'")]
    [InlineData("mixing: {changes: [{from: 1990, to: 2000}]}", "it undoes earlier changes, and there are none")]
    [InlineData("mixing: {changes: [{from: 1990, to: 2000, matrix: moved}, {from: 1995}]}", "it overlaps another change of stock C2")]
    [InlineData("surveys: {by_area: {WI: {coverage: {mean: 0.9, sd: 0.4}}}}", "it must be below 0.3")]
    [InlineData("selectivity: {past: {female: 2, from_year: {1990: {dome: {peak: 8, decline: 0.1}}}}}", "a knife edge, which has no dome")]
    [InlineData("rmp: {first_block_years: 3, limit_years: [2020]}", "give either first_block_years or limit_years")]
    [InlineData("conditioning: {likelihood: {again: {kind: catch_at_age, table: catch_at_age.csv}}}", "another part fits the ages of WI")]
    [InlineData("rmp: {not_taken: [SP]}", "area of a Small Area 'SP'")]
    public void A_setting_that_has_no_meaning_is_refused_with_the_reason(string trial, string cause) =>
        Assert.Contains(Fin(trial).Faults(), fault => fault.Contains(cause, StringComparison.Ordinal));

    [Theory]
    [InlineData("catch_at_age.csv", "1990,WI,male,5,3,yes", "no males were caught in sub-area WI in 1990")]
    [InlineData("tag_recoveries.csv", "1,EC,1965,EC,1965,1", "release 1 was in 1965, so these must be later")]
    [InlineData("tag_recoveries.csv", "1,EC,1965,EC,1990,1", "no fleet that reports tags caught an animal in sub-area EC in 1990")]
    [InlineData("tag_recoveries.csv", "1,WI,1965,EC,1971,1", "the table of releases has release 1 in sub-area EC in 1965")]
    [InlineData("tag_recoveries.csv", "99,EC,1965,EC,1967,1", "release '99'")]
    [InlineData("tag_releases.csv", "99,EC,1966,3,4,0", "4 tags of release 99 were recovered, but only 3 released")]
    [InlineData("catches.csv", "1850,best,N,male,3", "1850 is not a past year")]
    public void A_row_that_has_no_meaning_is_refused_at_its_line(string file, string row, string cause)
    {
        var text = System.Text.Encoding.UTF8.GetString(Fin("").Files[file]);

        Assert.Contains(Fin("").With(file, $"{text}{row}\n").Faults(), fault =>
            fault.StartsWith($"{file}:{text.Count('\n') + 1}:", StringComparison.Ordinal)
                && fault.Contains(cause, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("{procedure: transition, first: V4, years: 10, then: V1}", "variant V4 has its own reported_abundance")]
    [InlineData("{procedure: rmp, surveys: {by_area: {WI: {past_bias: 2}}}}", "only a trial can set it")]
    public void A_variant_that_would_lose_a_setting_is_refused(string variant, string cause) =>
        Assert.Contains(Fin("").Edit("\nvariants:\n", $"\nvariants:\n  X: {variant}\n").Faults(),
            fault => fault.Contains(cause, StringComparison.Ordinal));

    [Fact]
    public async Task A_transition_with_its_own_estimates_sets_the_limits_of_the_variant_that_has_them()
    {
        const string Transition = "{procedure: transition, first: V4, years: 10, then: V1, surveys: {}, "
            + "reported_abundance: {columns: {estimate: estimate_variant_4}}}";
        var study = Fin("").Edit("\nvariants:\n", $"\nvariants:\n  X: {Transition}\n").Read();
        async Task<double> LimitAsync(string variant) =>
            (await new Recomputation().ComputeAsync(study.RealLimits(variant, 2015).Limits!, Bundled.Stop)).Limits.Sum(each => each.Limit);

        Assert.Equal(await LimitAsync("V4"), await LimitAsync("X"));
        Assert.NotEqual(await LimitAsync("V1"), await LimitAsync("X"));
    }

    [Fact]
    public async Task An_additional_CV_is_found_from_a_start_of_0_too()
    {
        static async Task<double> FoundAsync(string start) => (await Fin("conditioning: {resample: false, likelihood: {abundance: "
            + $"{{additional_cv: extra}}}}, parameters: {{extra: {{start: {start}, min: 0, max: 1}}}}}}, "
            + "abundance: {columns: {sampling_cv: ~}, supply: {sampling_cv: 0.02}}").T().FitAsync())
            .Parameters.Single(each => each.Name == "extra").Value;

        var found = await FoundAsync("0.3");

        Assert.InRange(found, 0.03, 1);
        Assert.Equal(found, await FoundAsync("0"), 0.002);
    }

    [Fact]
    public void Each_sex_can_have_its_own_part_of_ages()
    {
        var trial = Fin("conditioning: {likelihood: {catch_at_age: {table: {where: {sex: female}}}, "
            + "males: {kind: catch_at_age, weight: 2, table: {file: catch_at_age.csv, where: {sex: male}}}}}").T();

        Assert.Equal(2, trial.Conditioning().Parts.OfType<CatchAtAgePart>().DistinctBy(part => part.Label).Count());
    }

    [Fact]
    public void Future_catches_as_past_have_the_selectivity_of_their_sub_area()
    {
        var future = ((WhaleProjection)Fin("selectivity: {past_by_sub_area: {WG: 3}}").T().Runs[0].Summary.Run).Future;

        Assert.Single(future.Whaling!, each => each.Selectivity.IsSameAs(Selectivity.Of(Ogive.KnifeEdge(3, 25))));
    }

    [Theory]
    [InlineData("tag_releases.csv", "recovered_same_season", "recovered_same_seson", "may be meant as 'recovered_same_season'")]
    [InlineData("tag_releases.csv", "recovered_later\n", "recovered_later\n99,WG,1870,9,5,0\n",
        "5 tags were recovered in sub-area WG in 1870")]
    public void Doubtful_tags_get_a_warning(string file, string from, string to, string cause)
    {
        var text = System.Text.Encoding.UTF8.GetString(Fin("").Files[file]).Replace(from, to, StringComparison.Ordinal);

        Assert.Contains(Fin("").With(file, text).Read().Warnings, warning => warning.Cause.Contains(cause, StringComparison.Ordinal));
    }

    /// <summary>The bundled study with a further trial, T.</summary>
    private static SmallStudy Fin(string trial, string use = "I") =>
        Bundled.Files("na-fin", 1).Edit("\ntrials:\n", $"\ntrials:\n  T: {{use: [{use}, msyr-1], {trial}}}\n");
}
