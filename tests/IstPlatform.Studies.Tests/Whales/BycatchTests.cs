using System.Globalization;
using IstPlatform.Engine;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;
using IstPlatform.Models.Whales.Fitting;
using IstPlatform.Models.Whales.Procedures;
using IstPlatform.Studies.Tests.Whales.Uncertain;

namespace IstPlatform.Studies.Tests.Whales;

public sealed class BycatchTests
{
    private const string Standard = "final_depletion_one_plus";
    private static readonly Study Wade = SmallStudy.Bundled("bycatch").Read();

    [Fact]
    public void No_label_or_unit_calls_the_seals_whales() => Assert.DoesNotContain(
        SmallStudy.Bundled("bycatch").Read().Quantities,
        each => (each.Label + each.Unit).Contains("whale", StringComparison.OrdinalIgnoreCase));

    [Fact]
    public void PBR_and_N_min_agree_with_the_published_rows_that_follow_the_formula()
    {
        const string Table = "bycatch/published_us_pbr_2014.csv";
        Assert.SkipWhen(Repository.ReferenceData(Table) is null, $"The reference data {Table} are absent.");
        var (limits, minima) = (0, 0);
        foreach (var row in Repository.ReferenceRows(Table))
        {
            double Number(string column) => double.Parse(row[column], CultureInfo.InvariantCulture);
            var rule = new PbrRule(Number("r_max"), Number("recovery_factor"));
            if (row["pbr_follows_formula"] == "yes")
            {
                var rounding = Number("pbr") % 1 == 0 ? 1 : 0.1;
                Assert.Equal(Number("pbr"), rule.Limit(Number("n_min"), cv: 0), Math.Max(rounding, 0.021 * Number("pbr")));
                limits++;
            }

            if (row["n_min_follows_formula"] == "yes")
            {
                Assert.Equal(Number("n_min"), rule.MinimumEstimate(Number("estimate"), Number("cv")),
                    Math.Max(1, 0.0101 * Number("n_min")));
                minima++;
            }
        }

        Assert.Equal((147, 114), (limits, minima));
    }

    [Fact]
    public async Task Each_years_limit_is_the_PBR_of_the_latest_usable_estimate_less_other_removals()
    {
        var traced = await OneStock.With("""
            abundance: abundance.csv, pbr: {r_max: 0.12, recovery_factor: 1}, future: {other_removals: {A: 2} },
                surveys: {plan: {first: 2003, every: 50}, error: {lognormal: true, cv: 0.3} }
            """, "procedure: pbr, recovery_factor: 0.1")
            .With("abundance.csv", "year,sub_area,estimate,sampling_cv\n1990,A,9,0.1\n1998,A,4000,0.2\n")
            .Run().TraceAsync();
        static double Limit(double estimate, double cv) =>
            (0.006 * estimate * Math.Exp(-0.8416212 * Math.Sqrt(Math.Log(1 + (cv * cv))))) - 2;

        Assert.Equal([Limit(4000, 0.2), Limit(traced.Values("survey_estimate")[0], 0.3)], traced.Values("catch_limit")[3..5],
            (a, b) => Math.Abs(a - b) < 1e-5);
    }

    [Theory]
    [InlineData("W0-0.2", 0.5)]
    [InlineData("W7-0.8-seal", 0.45)]
    [InlineData("W8-0.2", 0.7)]
    public void A_trials_pass_mark_is_its_true_MNPL(string trial, double level)
    {
        Assert.Equal(level, ((WhaleConditioning)Wade.Named(trial).Replicates.Conditioning).Population.Life.Msyl, 0.005);
        Assert.Equal(level, Wade.Objectives.Single(each => each.AppliesTo.Contains(trial)).Objective.Mark);
    }

    [Fact]
    public async Task The_base_case_just_about_meets_Wades_standard_and_tuning_finds_the_percentile_that_does()
    {
        var (work, run) = (new Recomputation(), Wade.Named("W0-0.2").Under("PBR-1").Summary);
        var (low, high) = run.Run.RangeToTune("percentile")!.Value;

        var tuned = await work.ComputeAsync(new Tuning(run, "percentile", low, high, Standard, "1", DistributionPoint.P05, 0.5, 0.002),
            Bundled.Stop);

        Assert.Equal(36, Wade.Trials.Count(trial => !trial.OnRequest));
        Assert.Equal(0.5, (await work.ComputeAsync(run, Bundled.Stop)).Of(Standard, "1").P05.Value, 0.04);
        Assert.Null(tuned.Failure);
        Assert.Equal(0.2, tuned.Control, 0.075);
    }
}
