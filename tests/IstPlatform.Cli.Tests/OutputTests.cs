using System.IO.Compression;

namespace IstPlatform.Cli.Tests;

/// <summary>What a person is told by <c>check</c>, <c>plan</c> and <c>run</c>.</summary>
public sealed class OutputTests(SharedServer shared)
{
    private const string Study = """
        name: north
        model: whale
        replicates: 3
        settings:
          years: {first: 2018, management: 2022, projected: 30}
          sub_areas: [North]
          biology: {plus_group: 20, mortality: 0.07, maturity: 8, msyr: 0.01}
          catches: catches.csv
          abundance: abundance.csv
          conditioning: {likelihood: {abundance: {}}}
          surveys: {plan: {first: 2023, every: 5}, error: {cv: 0.2}}
        trials:
          base: {}
          fast: {biology: {msyr: 0.04}}
        variants:
          V0: {procedure: none}
          V1: {procedure: rmp}
        """;

    [Fact]
    public async Task A_run_in_which_every_fit_fails_is_sealed_and_ends_with_code_1()
    {
        using var here = await WithStudyAsync(yearlyCatch: 0);
        here.Edit("north/study.yaml", "{abundance: {}}", "{depletion: {target: 0.3}}");

        var table = (await here.IstAsync("run", "north")).With(1);
        var json = (await here.IstAsync("run", "north", "--format", "json")).With(1).Json;
        (await here.IstAsync("watch", (await here.JsonAsync("runs"))[0].GetProperty("id").GetString()!, "--format", "csv")).With(1);

        Assert.Contains("No usable replicate in base, fast", table.Errors, StringComparison.Ordinal);
        Assert.Matches($"(?s)Failures.*depletion target.*Seal {json.GetProperty("seal")}", table.Output);
        Assert.Equal(2, json.GetProperty("unusable_trials").GetArrayLength());
    }

    [Fact]
    public async Task An_emptied_trial_is_one_change_and_the_plan_names_its_key()
    {
        const string Change = "trial fast, biology.msyr: removed, was 0.04";
        using var here = await WithStudyAsync();
        here.Edit("north/study.yaml", "base: {}", "base: {biology: {msyr: 0.02}}");
        await here.JsonAsync("run", "north");
        here.Edit("north/study.yaml", "{biology: {msyr: 0.04}}", "{}");

        var plan = await here.JsonAsync("plan", "north");
        await here.JsonAsync("run", "north", "-m", "Slower");
        string[] tables = [(await here.IstAsync("log", "north")).Output, (await here.IstAsync("diff", "north", "1", "2")).Output];

        Assert.Equal(Change, Assert.Single(plan.GetProperty("changes").EnumerateArray()).GetProperty("description").GetString());
        Assert.Equal("conditioning inputs changed: biology.msyr", plan.GetProperty("trials")[1].GetProperty("reasons")[0].GetString());
        Assert.All(tables, table => Assert.Contains(Change, table, StringComparison.Ordinal));
        Assert.All(tables, table => Assert.DoesNotContain("no settings", table, StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_warning_is_shown_in_every_format_and_is_a_fault_under_strict()
    {
        const string Place = @"study\.yaml:11: ";
        using var here = await WithStudyAsync();
        here.Edit("north/study.yaml", "first: 2023", "first: 2123");
        here.Edit("north/catches.csv", "year,sex", "Catches of the north\nyear,sex");

        var check = (await here.IstAsync("check", "north")).With(0).Output;
        Assert.Matches($"(?s)catches.csv:1: title: Catches of the north.*out_of_range.*{Place}", check);
        Assert.Matches(Place, (await here.IstAsync("check", "north", "--strict")).With(2).Errors);
        Assert.Matches(Place, (await here.IstAsync("run", "north", "--strict")).With(2).Errors);
        Assert.Empty((await here.JsonAsync("runs")).EnumerateArray());

        Assert.Matches(Place, (await here.IstAsync("plan", "north", "--format", "csv")).With(0).Errors);
        Assert.Matches($"out_of_range: {Place}", (await here.IstAsync("run", "north")).With(0).Output);
        Assert.Equal(11, (await here.JsonAsync("verdicts", "north")).GetProperty("warnings")[0].GetProperty("line").GetInt32());
        Assert.Matches(Place, (await here.IstAsync("circumstances", "north", "--format", "csv")).With(0).Errors);
        (await here.IstAsync("report", "north")).With(0);
        Assert.Matches(Place, File.ReadAllText(here["report/index.html"]));
        using var book = ZipFile.OpenRead(here["report/results.xlsx"]);
        using var sheets = new StreamReader(book.GetEntry("xl/workbook.xml")!.Open());
        Assert.Contains("name=\"Warnings\"", sheets.ReadToEnd(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_size_on_its_default_bound_is_a_warning_after_the_run_and_fails_a_strict_one()
    {
        using var here = await shared.VisitAsync();
        var study = TwoStocks.WriteTo(here);

        // Stock O alone puts 1,000 whales on the coast, which leaves no room for J.
        here.Edit($"{TwoStocks.Name}/abundance.csv", "coast,3000", "coast,200");

        var run = (await here.IstAsync("run", study, "--strict")).With(1).Output;
        var results = (await here.IstAsync("results", TwoStocks.Name, "--format", "csv")).With(0).Errors;

        Assert.Matches(@"(?s)on_default_bound: study\.yaml:\d+: K_J ended on its default lower bound.*Seal ", run);
        Assert.Matches(@"in 2 of 2 fits.*conditioning\.parameters\.K_J", results);
    }

    [Fact]
    public async Task A_fit_on_a_bound_that_the_study_sets_is_a_warning_that_a_strict_run_allows()
    {
        using var here = await shared.VisitAsync();
        var study = TwoStocks.WriteTo(here);
        here.Edit($"{TwoStocks.Name}/study.yaml", "conditioning: {",
            "conditioning: {parameters: {K_O: {min: 10, max: 2000}, K_J: {min: 10, max: 900} }, ");

        foreach (var run in new[] { await here.JsonAsync("run", study, "--strict"), await here.JsonAsync("run", study) })
        {
            var warning = Assert.Single(run.GetProperty("warnings").EnumerateArray());
            Assert.Equal(("on_stated_bound", 12), (warning.GetProperty("kind").GetString(), warning.GetProperty("line").GetInt32()));
            Assert.Matches(@"^K_(.) .*00, in 2 of 2 fits; there conditioning\.parameters\.K_\1\.max.*also ended on bounds of K_(?!\1).$",
                warning.GetProperty("cause").GetString());
        }
    }

    [Theory]
    [InlineData("[1, 2]", 1)]
    [InlineData("""{"sea": 1, "coast": 2}""", 0)]
    public async Task A_program_whose_limits_have_no_names_is_told_their_order_once(string limits, int warnings)
    {
        using var here = await shared.VisitAsync();
        var study = TwoStocks.WriteTo(here);
        File.WriteAllText(Path.Combine(study, "rule.sh"), $"while read -r _; do echo '{{\"limits\": {limits}}}'; done\n");
        here.Edit($"{TwoStocks.Name}/study.yaml", "variants: {", "variants: {mine: {procedure: program, command: sh rule.sh}, ");

        var said = (await here.IstAsync("run", study, "--variants", "mine", "--allow-procedures")).With(0).Errors;

        Assert.Equal(warnings, said.Split("they go to coast, sea, in that order").Length - 1);
    }

    [Theory]
    [InlineData("brydes", @"(?s)Br01 .*Br28 .*Advice.*V4: .*Seal .*ist verdicts brydes")]
    [InlineData("msyr", @"(?s)x0-free.* more runs.*Synthetic inputs: .*Seal .*ist results msyr")]
    public async Task A_whole_study_is_told_in_50_lines_and_details_gives_the_rest(string study, string outline)
    {
        using var here = await shared.VisitAsync();
        here.Variables["COLUMNS"] = "120";
        string[] run = ["run", here.Copy(study), "--replicates", "1"];

        var brief = (await here.IstAsync(run)).With(0).Output;
        var full = (await here.IstAsync([.. run, "--details"])).With(0).Output;

        Assert.InRange(brief.Count('\n'), 20, 50);
        Assert.Matches(outline, brief);
        Assert.InRange(full.Count('\n'), 150, int.MaxValue);
    }

    private async Task<Workspace> WithStudyAsync(int yearlyCatch = 300)
    {
        var here = await shared.VisitAsync();
        var catches = Enumerable.Range(2018, 4).Select(year => $"{year},female,{yearlyCatch}\n{year},male,{yearlyCatch}\n");
        Directory.CreateDirectory(here["north"]);
        File.WriteAllText(here["north/study.yaml"], Study);
        File.WriteAllText(here["north/catches.csv"], "year,sex,North\n" + string.Concat(catches));
        File.WriteAllText(here["north/abundance.csv"], "sub_area,year,estimate,sampling_cv\nNorth,2019,6100,0.25\nNorth,2021,5300,0.2\n");
        return here;
    }
}
