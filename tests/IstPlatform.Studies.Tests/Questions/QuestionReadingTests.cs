using IstPlatform.Modelling;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;
using IstPlatform.Modelling.Statistics;

namespace IstPlatform.Studies.Tests.Questions;

public sealed class QuestionReadingTests
{
    private const string Start = """
        name: small
        model: whale
        replicates: 3
        settings:
          years: {first: 2000, management: 2003, projected: 10}
          sub_areas: [North]
          biology: {plus_group: 20, mortality: 0.08, maturity: 7, msyr: 0.01}
          catches: catches.csv
          conditioning: {likelihood: {depletion: {target: 0.9}}}
          surveys: {simulate_from: 2002, plan: {first: 2002, every: 5}, error: {cv: 0.2}}
        options: {fast: {biology: {msyr: 0.04}}}

        """;

    private const string Plain =
        "trials: {A: {}, B: {use: fast}, C: {skipped: no data}}\nvariants: {V0: {procedure: none}, V1: {procedure: rmp}}\n";

    [Theory]
    [InlineData("statistics: {x: {series: mature_female}}", "unknown series 'mature_female'")]
    [InlineData("statistics: {x: {statistic: catch}}", "catch is a series")]
    [InlineData("statistics: {x: {year: 2005}}", "give either `series` or `statistic`")]
    [InlineData("statistics: {x: {series: catch, year: 2050}}", "the trials run only from 2000 to 2013")]
    [InlineData("statistics: {x: {series: catch, from: 2005}}", "say what to take")]
    [InlineData("statistics: {x: {series: catch, from: 2008, to: 2005, take: sum}}", "must not come before")]
    [InlineData("statistics: {x: {series: catch, scope: South}}", "unknown scope 'South'")]
    [InlineData("statistics: {x: {series: catch, take: share_of_years}}", "needs a condition")]
    [InlineData("statistics: {x: {series: catch, above: 2, below: 1}}", "no value can keep to both")]
    [InlineData("statistics: {x: {series: catch, above: 1, at_most: 1}}", "no value can keep to both")]
    [InlineData("statistics: {x: {series: catch, over: one_plus}}", "catch is by area and one_plus is by stock")]
    [InlineData("statistics: {x: {statistic: final_size, over: {statistic: mean_catch}}}", "give the divisor a `scope`")]
    [InlineData("statistics: {x: {series: catch, above: 1}, y: {series: one_plus, above: 1}, z: {all_of: [x, y]}}", "x is by area and y")]
    [InlineData("statistics: {x: {series: catch, scope: total}, y: {statistic: x, scope: North}}", "x has only the scope 'total'")]
    [InlineData("statistics: {x: {series: catch, scope: North}}\nobjectives: {o: {statistic: x, scope: total, at_most: 1}}", "x has only")]
    [InlineData("statistics: {x: {series: catch, belw: 1}}", "unknown setting 'belw'")]
    [InlineData("statistics: {x: {statistic: y}, y: {series: catch, over: {statistic: x}}}", "defined by itself")]
    [InlineData("statistics: {x: {series: catch, below: 1}, y: {all_of: [x, mean_catch]}}", "mean_catch is not a condition")]
    [InlineData("statistics: {mean_catch: {series: catch}}", "the model has a statistic or a series of this name")]
    [InlineData("percentiles: [110]", "a percentage from 0 to 100")]
    [InlineData("objectives: {o: {statistic: final_depletion}}", "give either `at_least` or `at_most`")]
    [InlineData("objectives: {o: {statistic: final_depletion, at_least: 0.5, borderline: 0.6}}", "easier to meet")]
    [InlineData("objectives: {o: {statistic: final_depletion, at_least: 0.5, trials: [Z*]}}", "no trial matches 'Z*'")]
    [InlineData("objectives: {o: {statistic: final_depletion, at_least: 0.5, trials: C}}", "trial C is skipped: no data")]
    [InlineData("objectives: {o: {statistic: final_depletion, at_least: 0.5, point: p05}}", "a percentage from 0 to 100, not 'p05'")]
    [InlineData("statistics: {x: {series: catch, below: 1}}\nobjectives: {o: {statistic: x, at_least: 80}}", "runs from 0 to 1")]
    [InlineData("reference_sets: {A: {trials: [A, B]}}", "a trial has this name too")]
    [InlineData("reference_sets: {S: {trials: {A: 1, '*': 2}}}", "it lists A twice")]
    [InlineData("reference_sets: {S: {trials: {A: 0}}}", "a positive number")]
    [InlineData("reference_sets: {S: {}}", "name at least one trial")]
    public void A_mistake_is_a_fault_on_its_line(string added, string cause)
    {
        var faults = Read(Plain + added).Faults;

        Assert.Contains(faults, fault => fault.Cause.Contains(cause, StringComparison.Ordinal));
        Assert.All(faults, fault => Assert.Equal((Start + Plain + added).Split('\n').Length, fault.Line));
    }

    [Fact]
    public void Areas_and_stocks_go_together_once_one_of_them_is_named() => Assert.Empty(Read(Plain + """
        statistics:
          rate: {series: catch, scope: total, over: one_plus}
          share: {series: catch, over: {series: one_plus, scope: total}}
          fished: {series: catch, scope: North, above: 1}
          safe: {statistic: final_depletion, above: 0.5}
          both: {all_of: [fished, safe]}
          deeper: {all_of: [both, safe]}
          exactly: {series: catch, at_least: 0, at_most: 0}
        """).Faults);

    [Fact]
    public void No_question_changes_a_fit_and_only_a_statistic_changes_a_projection()
    {
        var (plain, asked) = (StudyOf(Plain), StudyOf(Plain + "statistics: {x: {series: catch, take: max}}"));
        var judged = StudyOf(Plain + "reference_sets: {S: {trials: [A, B]}}\nobjectives: {o: {statistic: aav, point: 80, at_most: 1}}");

        Assert.Equal(plain.Trials[0].Replicates.Key, asked.Trials[0].Replicates.Key);
        Assert.NotEqual(plain.Trials[0].Runs[1].Summary.Run.Key, asked.Trials[0].Runs[1].Summary.Run.Key);
        Assert.Equal(plain.Trials[0].Runs[1].Summary.Run.Key, judged.Trials[0].Runs[1].Summary.Run.Key);
        Assert.Equal([false, true], judged.Trials[0].Runs.Select(run => run.Verdict is not null));
    }

    [Fact]
    public void No_key_depends_on_order_and_each_survives_the_way_to_another_silo()
    {
        var one = StudyOf(Plain + """
            percentiles: [10, 90]
            statistics: {x: {series: catch, below: 3}, y: {statistic: aav, above: 1}, z: {all_of: [x, y]}}
            reference_sets: {S: {trials: {A: 1, B: 3}}}
            objectives: {o: {statistic: z, at_most: 0.1, trials: S}, p: {statistic: aav, at_most: 1, trials: [S, A]}}
            """).ReferenceSets[0].Runs[1].Verdict!;
        var other = StudyOf(Plain + """
            objectives: {p: {statistic: aav, at_most: 1, point: 50, trials: [A, S]}, o: {statistic: z, at_most: 0.1, trials: S}}
            reference_sets: {S: {trials: {B: 3, A: 1}}}
            statistics: {z: {all_of: [y, x], label: Both}, y: {statistic: aav, above: 1}, x: {series: catch, below: 3, take: last}}
            percentiles: [90, 5, 10]
            """).ReferenceSets[0].Runs[1].Verdict!;

        Assert.Equal(one.Key, other.Key);
        Assert.Equal(one.Key, ComputationParcel.Unpack(ComputationParcel.Pack(one), ModelCatalog.Bundled.Assemblies).Key);
    }

    [Fact]
    public void A_plain_list_gives_the_trials_and_variants_that_one_would_write_out()
    {
        var swept = StudyOf("""
            trials: {"M{biology.msyr}": {factors: {biology.msyr: [0.01, 0.04], surveys.bias: [1.5], speed: {x: ~}}}}
            variants:
              P: {procedure: rmp, factors: {cla.percentile: [0.3, 0.4, 0.5]}, exclude: [{cla.percentile: 0.4}],
                  amend: [{where: {cla.percentile: 0.5}, on_request: true}]}
            """);
        var written = StudyOf("""
            trials: {A: {surveys: {bias: 1.5}}, B: {use: fast, surveys: {bias: 1.5}}}
            variants: {P: {procedure: rmp, cla: {percentile: 0.3}}, Q: {procedure: rmp, cla: {percentile: 0.5}}}
            """);

        Assert.Equal(["M0.01-1.5-x", "M0.04-1.5-x"], swept.Trials.Select(trial => trial.Name));
        Assert.Equal([("P-0.3", false), ("P-0.5", true)], swept.Variants.Select(variant => (variant.Name, variant.OnRequest)));
        Assert.Equal(Keys(written), Keys(swept));

        static IEnumerable<Digest> Keys(Study study) => study.Trials.SelectMany(trial => trial.Runs, (_, run) => run.Summary.Key);
    }

    [Theory]
    [InlineData("trials: {T: {factors: {biology.msir: [0.01]}}}\nvariants: {V: {procedure: none}}", "unknown setting 'msir'")]
    [InlineData("trials: {T: {factors: {biology.msyr: [0.01, 7]}}}\nvariants: {V: {procedure: none}}", "not '7'")]
    [InlineData("trials: {T: {factors: {speed: [slow]}}}\nvariants: {V: {procedure: none}}", "unknown option 'slow'")]
    [InlineData("trials: {T: {}}\nvariants: {V: {procedure: rmp, factors: {cla.percentil: [0.4]}}}", "unknown setting 'percentil'")]
    [InlineData("trials: {T: {}}\nvariants: {V-none: {procedure: none}, V: {factors: {procedure: [none]}}}", "two variants are named")]
    public void A_mistake_in_a_plain_list_is_a_fault(string yaml, string cause) =>
        Assert.Contains(Read(yaml).Faults, fault => fault.Cause.Contains(cause, StringComparison.Ordinal));

    /// <summary>Stock A has 10, 8, 4 and 6 animals in 2000 to 2003, and had 20 in 1999. Stock B has twice as many.</summary>
    [Fact]
    public void Each_kind_of_statistic_has_the_value_worked_out_by_hand()
    {
        var defined = new Reading.StatisticsReader(Settings("""
            least: {series: n, take: min}
            mean: {series: n, from: 2001, to: 2002, take: mean}
            both_stocks: {series: n, scope: total, year: 2001}
            since_1999: {series: n, over: {series: n, year: 1999}}
            over_k: {series: n, over: k, take: max}
            low_years: {series: n, take: share_of_years, below: 8}
            high: {statistic: least, at_least: 8}
            between: {series: n, year: 2000, above: 9, at_most: 20}
            joint: {all_of: [high, between]}
            a_low: {series: n, scope: A, year: 2002, below: 5}
            b_high: {statistic: high, scope: B}
            b_ok: {statistic: b_high, at_least: 1}
            a_and_b: {all_of: [a_low, b_ok]}
            a_and_each: {all_of: [a_low, high]}
            b_last: {series: n, scope: B}
            of_b: {series: n, over: {statistic: b_last}}
            late: {series: n, from: 2002, to: 2004, take: sum}
            """)).Defined!;
        YearlySeries[] series =
        [
            YearlySeries.From("n", "A", 2000, [10, 8, 4, 6]), YearlySeries.From("n", "B", 2000, [20, 16, 8, 12]),
            YearlySeries.From("k", "total", 2000, [40, 40, 10, 40]),
        ];
        var fit = new Fit { Trajectories = [new("n", "A", 1999, [20]), new("n", "B", 1999, [40])] };

        var projected = new ReplicateMeasurer(defined, new Traced(new Projected(), series), fit).Measure();

        Assert.Equal(
            "a_and_b 1; a_and_each 0 1; a_low 1; b_high 1; b_last 12; b_ok 1; between 1 1; both_stocks 24; high 0 1; joint 0 1; "
            + "late NaN NaN; least 4 8; low_years 0.5 0; mean 6 12; of_b 0.5 1; over_k 0.4 0.8; since_1999 0.3 0.3",
            string.Join("; ", projected.Measures.GroupBy(each => each.Statistic, each => FormattableString.Invariant($"{each.Value}"))
                .Select(same => $"{same.Key} {string.Join(' ', same)}")));
        Assert.Equal(["late has no value, because n runs only from 2000 to 2003"], projected.Notices.Select(each => each.What).Distinct());

        static Modelling.Settings.Setting Settings(string yaml) => new(
            new Yaml.YamlReader(yaml, new FaultList()).Read(), "statistics", 1, new FaultList(),
            Reading.StudySettings.Shared.Child("statistics")!);
    }

    private static StudyReading Read(string rest) => new StudyReader().Read(
        new StudyFiles(new SmallStudy(new Dictionary<string, byte[]>()).With("study.yaml", Start + rest)
            .With("catches.csv", "year,sex,North\n2000,female,9\n2000,male,9\n2001,female,9\n2001,male,9\n2002,female,9\n2002,male,9\n")
                .Files),
        new StudyOverrides());

    private static Study StudyOf(string rest) =>
        Read(rest) is var reading && reading.Study is { } study ? study
            : throw new InvalidOperationException(string.Join('\n', reading.Faults));
}
