using System.Text.RegularExpressions;
using CsCheck;
using IstPlatform.Modelling.Computations;

namespace IstPlatform.Studies.Tests.Tuna;

public sealed class ReadingTests
{
    [Theory]
    [InlineData("fisheries: {line: {seasn: 1}}", "season")]
    [InlineData("fisheries: {line: {season: 3}}", "from 1 to 2")]
    [InlineData("fisheries: {line: {selectivity: {ages: [5, 2]}}}", "first and the last")]
    [InlineData("fisheries: {line: {selectivity: {ages: [2, 11]}}}", "from 0 to 10")]
    [InlineData("fisheries: {line: {selectivity: {block_years: 4}}}", "not both")]
    [InlineData("fisheries: {line: {age_sample_size: 10}}", "no fish of line")]
    [InlineData("indices: {cpue: {fishery: lime}}", "line")]
    [InlineData("years: {last: 1970}", "after years.first")]
    [InlineData("biology: {plus_group: 11, mortality: 0.2}", "no row for age 11")]
    [InlineData("biology: {length_bins: {last: 145}}", "whole widths")]
    [InlineData("recruitment: {steepness: 0.1}", "from 0.2 to 1")]
    [InlineData("recruitment: {rho: 1}", "from -0.99 to 0.99")]
    [InlineData("recruitment: {steepness: {mean: 0.6}}", "sd is missing")]
    [InlineData("recruitment: {steepness: 0.7}, hierarchy: {case: low_steepness}", "is fixed")]
    [InlineData("hierarchy: {level: 4, case: low_b0}", "levels 1 to 3")]
    [InlineData("hierarchy: {level: 4}, posterior: {method: hessian}, recruitment: {rho: {min: 0, max: 0.9}}", "no Hessian")]
    [InlineData("hierarchy: {level: 4}, posterior: {method: hessian}, recruitment: {sigma_r: {min: 0.2, max: 1}}", "no Hessian")]
    [InlineData("hierarchy: {level: 5}", "two scenarios")]
    [InlineData("hierarchy: {level: 5, pool: {a: {}, b: {biology: {mortalty: 0.2}}}}", "mortality")]
    [InlineData("hierarchy: {level: 5, pool: {a: {}, b: {years: {projected: 5}}}}", "must keep")]
    [InlineData("hierarchy: {level: 5, pool: {a: {}, b: {years: {last: 1}}}}", "after years.first")]
    [InlineData("hierarchy: {level: 5, pool: {a: {}, b: {biology: {plus_group: old}}}}", "from 2 to 100")]
    [InlineData("future: {fisheries: {line: {share: 0.5}, net: {share: 0.4}}}", "sum to 1")]
    [InlineData("future: {target_year: 2023}", "from 1977 to 2022")]
    [InlineData("indices: {cpue: ~}", "needs an index")]
    public void A_wrong_setting_is_one_fault_that_says_why(string trial, string cause)
    {
        var fault = Assert.Single(SmallTuna.Study(trial).Reading.Faults);
        Assert.Equal("study.yaml", fault.File);
        Assert.Contains(cause, fault.Cause);
    }

    [Theory]
    [InlineData("catches.csv", "line,1983,2200", "line,1982,2200", "also on line 3")]
    [InlineData("catches.csv", "line,1983,2200", "line,1938,2200", "from 1982 to 2001")]
    [InlineData("catches.csv", "line,1983,2200", "lines,1983,2200", "line")]
    [InlineData("catches.csv", "line,1983,2200", "line,1983,-5", "negative")]
    [InlineData("mortality.csv", "3,0.27", "3,", "is empty")]
    [InlineData("tags.csv", "1990,1,1000,20", "1990,1,10,20", "than were released")]
    public void A_wrong_row_is_one_fault_with_its_line(string file, string row, string wrong, string cause)
    {
        var line = 0;
        var study = SmallTuna.Study(edit: files =>
        {
            line = 1 + files[file][..files[file].IndexOf(row, StringComparison.Ordinal)].Count(letter => letter == '\n');
            files[file] = files[file].Replace(row, wrong);
        });
        var fault = Assert.Single(study.Reading.Faults);
        Assert.Equal((file, line), (fault.File, fault.Line));
        Assert.Contains(cause, fault.Cause);
    }

    [Theory]
    [InlineData("catches.csv")]
    [InlineData("ages.csv")]
    [InlineData("lengths.csv")]
    [InlineData("cpue.csv")]
    [InlineData("tags.csv")]
    [InlineData("growth.csv")]
    [InlineData("mortality.csv")]
    public void A_table_with_no_rows_is_refused(string file) =>
        Assert.Single(SmallTuna.Study(edit: files => files[file] = files[file].Split('\n')[0]).Reading.Faults);

    [Fact]
    public void More_replicates_than_draws_are_refused() =>
        Assert.Contains("too few for 1001", Assert.Single(SmallTuna.Study("hierarchy: {level: 4}", replicates: 1001).Reading.Faults).Cause);

    [Fact]
    public void The_order_of_rows_and_unused_settings_change_no_key()
    {
        var shuffled = SmallTuna.Study("posterior: {chains: 9}, hierarchy: {projections_per_draw: 2}", edit: files =>
        {
            foreach (var name in files.Keys.Where(name => name.EndsWith(".csv", StringComparison.Ordinal)).ToList())
            {
                var lines = files[name].TrimEnd().Split('\n');
                files[name] = string.Join("\r\n", lines.Skip(1).Reverse().Prepend(lines[0]));
            }
        });
        Assert.Equal(SmallTuna.Study().Run("T", "variable").Key, shuffled.Run("T", "variable").Key);
    }

    [Fact]
    public void Trials_that_differ_only_in_the_future_share_a_fit_and_survive_a_parcel()
    {
        var (plain, other) = (SmallTuna.Study(), SmallTuna.Study("hierarchy: {level: 2}, future: {data_lag: 1}"));
        Assert.Equal(plain.Trial("T").Replicates.Key, other.Trial("T").Replicates.Key);
        Assert.NotEqual(plain.Run("T", "variable").Key, other.Run("T", "variable").Key);
        var pooled = SmallTuna.Study("hierarchy: {level: 5, pool: {a: {}, b: {sample_weight: 2}}}").Run("T", "variable");
        Assert.Equal(pooled.Key, ComputationParcel.Unpack(ComputationParcel.Pack(pooled), ModelCatalog.Bundled.Assemblies).Key);
    }

    [Fact]
    public void Blocks_begin_every_four_years_from_the_first()
    {
        var model = TunaStudy.Shipped.Model("base");
        Assert.Equal(Enumerable.Range(0, 12).Select(i => 1955 + (4 * i)), model.Fisheries[model.IndexOf("LL1")].Selectivity.Changes);
        Assert.Equal(2 + (model.Stock.SizeIn(1990, 2).Length[5] / 30), model.Stock.SizeIn(2010, 2).LengthSd[5], 1e-12);
    }

    [Theory]
    [InlineData("IstPlatform.Ledger")]
    [InlineData("IstPlatform.Grains")]
    [InlineData("IstPlatform.Server")]
    public void The_platform_does_not_name_the_model(string project)
    {
        var files = Directory.GetFiles(Path.Combine(Repository.Root, "src", project), "*.cs", SearchOption.AllDirectories);
        Assert.NotEmpty(files);
        Assert.DoesNotContain(files, file => Regex.IsMatch(File.ReadAllText(file), @"\btuna|Tuna|[Bb]luefin"));
    }

    [Fact]
    public void A_damaged_study_is_refused_or_read_and_never_throws()
    {
        string[] values = ["~", "0", "-1", "1", "2", "1e300", "1e9", "x", "[]", "{}", "[1, 2]", "1990", "cpue.csv"];
        var damages = Seeded.Draw(Gen.Select(Gen.Int[0, 9999], Gen.Int[0, values.Length - 1].Select(i => values[i])), 400);
        var refused = damages.Count(each => SmallTuna.Study(edit: files =>
        {
            var places = Regex.Matches(files["study.yaml"], @"(?<=: )([\w.]+|\{[^{}]*\}|\[[^\]]*\])");
            var place = places[each.Item1 % places.Count];
            files["study.yaml"] = files["study.yaml"].Remove(place.Index, place.Length).Insert(place.Index, each.Item2);
        }).Reading.Faults.Count > 0);
        Assert.InRange(refused, 200, 399);
    }
}
