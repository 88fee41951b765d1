using IstPlatform.Modelling.Advice;
using IstPlatform.Models.Whales.Procedures.Cla;

namespace IstPlatform.Studies.Tests.Whales;

/// <summary>The expected limits are those of the catch limit algorithm, called directly on the data that it should be given.</summary>
public sealed class RealLimitsTests
{
    private static readonly double[] Caught = [600, 655, 580, 0];
    private static readonly SurveyEstimate[] Surveys = [new(2019, 6100, 0.25), new(2021, 5300, 0.2)];

    private static readonly SmallStudy Two = new SmallStudy(new Dictionary<string, byte[]>())
        .With("catches.csv", "series,year,sub_area,sex,catch\n" + string.Concat(
            from series in new[] { (Name: "best", Factor: 1), (Name: "high", Factor: 3) }
            from area in new[] { "N", "S" }
            from t in Enumerable.Range(0, 4)
            from sex in new[] { "female", "male" }
            select $"{series.Name},{2018 + t},{area},{sex},{series.Factor * Caught[t] / 2}\n"))
        .With("abundance.csv", "sub_area,year,estimate,sampling_cv\nN,2019,6100,0.25\nN,2021,5300,0.2\nS,2020,9000,0.3\n")
        .With("mixing.csv", "matrix,stock,sub_area,entry\nA,1,N,1\nA,1,S,1\n")
        .With("study.yaml", """
            name: two
            model: whale
            settings:
              years: {first: 2018, management: 2022, projected: 30}
              sub_areas: [N, S]
              biology: {mortality: 0.07, maturity: 8}
              mixing: {table: mixing.csv}
              catches: {file: catches.csv, where: {series: best}}
              abundance: abundance.csv
              conditioning: {likelihood: {abundance: {}}}
              surveys: {plan: {first: 2023, every: 5}, error: {cv: 0.2}}
              # more
            options:
              usual: {biology: {plus_group: 20, msyr: 0.01}, mixing: {matrix: A}}
            trials:
              high: {use: usual, catches: {where: {series: high}}, surveys: {correction: 0.5}}
              base: {use: usual}
            variants:
              V0: {procedure: none}
              V1: {procedure: rmp}
              north: {procedure: rmp, small_areas: [N]}
              joined: {procedure: rmp, small_areas: [{areas: [N, S], catch_in: N}]}
              fixed: {procedure: fixed, catch: {N: 40}}
              blend: {procedure: transition, first: fixed, years: 1, blend_years: 1, then: V1}
            """);

    private static double Usual => Cla(Caught, Surveys);

    [Fact]
    public void They_come_from_the_settings_and_not_from_a_trial() =>
        Assert.Equal(Enumerable.Repeat(Usual, 5), Two.Read().LimitsOf("V1", 2022).Of("N"));

    [Theory]
    [InlineData("  catches: {file: catches.csv, where: {series: best}}", "  catches: {file: catches.csv}",
        "catches: {where: {series: best}}", "catches.where.series")]
    [InlineData("  abundance: abundance.csv", "", "abundance: abundance.csv", "abundance")]
    [InlineData("  # more", "", "rmp: {cla: {percentile: 0.5}}", "rmp.cla.percentile")]
    [InlineData("  # more", "", "future: {agreed_catches: {2022: {N: 5}}}", "future.agreed_catches.2022.N")]
    public void What_only_the_trials_set_is_asked_for(string line, string instead, string inEveryTrial, string key)
    {
        var study = Two.Edit(line, instead).Edit("usual: {", $"usual: {{{inEveryTrial}, ").Read();

        Assert.Contains($"only the trials set {key}. Add", study.RealLimits("V1", 2022).Refusal);
    }

    [Fact]
    public void Settings_that_every_trial_changes_are_used_and_called_untested()
    {
        var study = Two.Edit("usual: {", "usual: {catches: {where: {series: high}}, ").Read();

        Assert.Equal(Usual, study.LimitsOf("V1", 2022).Of("N")[0]);
        Assert.Contains(
            "No trial tested these settings: every trial changes catches.where.series.", study.RealLimits("V1", 2022).Basis.Remarks);
    }

    [Fact]
    public void Agreed_catches_come_first_and_count_as_taken()
    {
        var study = With("future: {agreed_catches: {2022: {N: 111}, 2023: {N: 222}}}");
        var limits = study.LimitsOf("V1", 2022);

        Assert.Equal([111, 222], limits.Of("N", LimitKind.Agreed));
        Assert.Equal(Enumerable.Repeat(Cla([.. Caught, 111, 222], Surveys), 5), limits.Of("N"));
        Assert.Contains(study.RealLimits("V1", 2022).Basis.Remarks, remark => remark.Contains("(2022: 111 in N; 2023: 222 in N)"));
        Assert.Equal(2024, study.LimitsOf("V1", 2024).Limits.Min(each => each.Year));
        Assert.Contains(study.RealLimits("V0", 2022).Basis.Remarks, remark => remark.Contains("are set aside"));
    }

    [Fact]
    public void A_year_within_a_block_is_explained_and_one_beyond_it_refused()
    {
        var study = Two.Read();

        Assert.Contains(study.RealLimits("V1", 2024).Basis.Remarks,
            remark => remark.StartsWith("The block begins in 2022, not in 2024", StringComparison.Ordinal));
        Assert.Contains("set years.management to 2027", study.RealLimits("V1", 2027).Refusal);
        Assert.Contains("the catches begin in 2018", study.RealLimits("V1", 1900).Refusal);
        Assert.Equal(Cla(Caught[..3], Surveys[..1]), study.LimitsOf("V1", 2021).Of("N")[0]);
    }

    [Fact]
    public void A_past_block_owes_nothing_to_the_sexes_of_later_catches()
    {
        Assert.Equal(Key("female"), Key("male"));

        static string Key(string sex) => Two.Edit("{file: catches.csv, where: {series: best}}", "catches.csv")
            .Edit("catches: {where: {series: high}}, ", "")
            .With("catches.csv", "year,sex,N,S\n2018,unknown,9,9\n2019,unknown,9,9\n2020,unknown,9,9\n2021,female,0,0\n2021,male,0,0\n"
                .Replace($"2021,{sex},0", $"2021,{sex},50", StringComparison.Ordinal))
            .Read().RealLimits("V1", 2021).Limits!.Key.ToString();
    }

    [Fact]
    public void A_stated_catch_needs_no_data()
    {
        var study = Two.Edit("  abundance: abundance.csv", "").Edit("usual: {", "usual: {abundance: abundance.csv, ").Read();

        Assert.Equal(Two.Read().RealLimits("fixed", 2022).Limits!.Key, study.RealLimits("fixed", 2022).Limits!.Key);
    }

    [Fact]
    public void Only_the_rows_that_were_used_are_named()
    {
        var basis = Two.Read().RealLimits("north", 2021).Basis;

        Assert.Equal(
            ["catches.csv: 2 3 4 5 6 7", "abundance.csv: 2"], basis.Sources.Select(each => $"{each.File}: {string.Join(' ', each.Lines)}"));
        Assert.Equal(
            ["N 2021 3: it was not made before 2021", "S 2020 4: no rule of the variant reads the surveys of this area"],
            basis.LeftOut.Select(each => $"{each.Scope} {each.Year} {each.Line}: {each.Why}"));
        Assert.Empty(Two.Read().RealLimits("fixed", 2022).Basis.Sources);
    }

    [Theory]
    [InlineData("estimates: {leave_out: {N: [2021]}}", "V1", "estimates.leave_out")]
    [InlineData("", "joined", "no combined estimate")]
    public void A_survey_that_is_left_out_has_its_reason(string setting, string variant, string why) =>
        Assert.Contains(why, With(setting).RealLimits(variant, 2022).Basis.LeftOut.Single(each => each is { Scope: "N", Year: 2021 }).Why);

    [Fact]
    public void A_survey_that_is_too_recent_is_left_out_and_may_end_the_block()
    {
        var study = Two.Edit("surveys: {plan", "surveys: {delay: 3, plan").Edit("# more", "rmp: {reassess_on_survey: true}").Read();

        Assert.Contains("first usable in 2024", study.RealLimits("north", 2022).Basis.LeftOut[0].Why);
        Assert.Equal(Enumerable.Repeat(Cla(Caught, Surveys[..1]), 2), study.LimitsOf("north", 2022).Of("N"));
    }

    [Theory]
    [InlineData("", "joined")]
    [InlineData("future: {taken_in: [N]}", "V1")]
    public void An_area_in_which_no_trial_took_the_catch_is_named(string setting, string variant)
    {
        Assert.Contains(With(setting).RealLimits(variant, 2022).Basis.Remarks, remark => remark.Contains("No trial took any catch in S "));
        Assert.Empty(Two.Read().RealLimits("V1", 2022).Basis.Remarks);
    }

    [Fact]
    public void Every_built_in_procedure_gives_limits_under_the_ceilings()
    {
        var study = Two.Read();

        Assert.All(study.LimitsOf("V0", 2022).Limits, each => Assert.Equal(0, each.Limit));
        Assert.Equal([40, 40, 40, 40, 40], study.LimitsOf("fixed", 2022).Of("N"));
        Assert.Equal([40, 20 + (Usual / 2), Usual, Usual, Usual], study.LimitsOf("blend", 2022).Of("N"));
        Assert.Equal([3, 3, 3], With("future: {ceilings: {N: 3}}\n  rmp: {first_block_years: 3}").LimitsOf("V1", 2022).Of("N"));
    }

    [Fact]
    public void Strike_limits_follow_the_rule_and_the_need_and_are_deducted()
    {
        var minke = SmallStudy.Bundled("na-minke").Edit("variants:\n", "variants:\n  low: {procedure: interim_sla, need: B, rate: 0.01}\n");
        var (limits, whole) = (minke.Read().LimitsOf("low", 2016), minke.Edit(", deducted: true", "").Read().LimitsOf("low", 2016));

        // The survey of 2015 is not usable until 2017, so that of 2007 counts.
        Assert.All(limits.Of("WG-ab", LimitKind.Strikes), each => Assert.Equal(0.01 * 9066 * Math.Exp(-1.645 * 0.39), each, 1e-9));
        Assert.Equal(5, limits.Of("CG", LimitKind.Strikes).Length);
        double Deduction(string area) => whole.Steps.Where(step => step.Item == "sex ratio").First(step => step.Scope == area).Value
            - limits.Steps.First(step => step.Item == "deduction" && step.Scope == area).Value;
        Assert.Equal(limits.Of("CG", LimitKind.Strikes)[0], new[] { "CIP", "CG", "CIC", "CM" }.Sum(Deduction), 1e-9);
    }

    [Theory]
    [InlineData("brydes", 2006)]
    [InlineData("np-minke", 2000)]
    [InlineData("tuna", 2002)]
    public void Every_variant_of_a_bundled_study_has_limits(string name, int year)
    {
        var study = SmallStudy.Bundled(name).Read();

        Assert.All(study.Variants, variant => Assert.Null(study.RealLimits(variant.Name, year).Refusal));
    }

    private static Study With(string setting) => Two.Edit("# more", setting).Read();

    private static double Cla(double[] catches, SurveyEstimate[] surveys) =>
        CatchLimitAlgorithm.Limit(new ClaCase(2018, catches, surveys, 2018 + catches.Length), new ClaSettings(), ClaPrecision.Exact).Limit;
}
