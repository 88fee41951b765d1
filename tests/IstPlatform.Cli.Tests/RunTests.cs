using System.Globalization;

namespace IstPlatform.Cli.Tests;

/// <summary>The command contract, through the real program.</summary>
public class RunTests(SharedServer shared)
{
    private static readonly string[] Small = ["run", "brydes", "--trials", "Br03,Br25", "--replicates", "6"];

    [Fact]
    public async Task A_new_user_copies_a_study_runs_it_on_the_embedded_database_and_reads_the_results()
    {
        using var here = new Workspace().AsShipped();
        (await here.IstAsync("new", "brydes", "brydes")).With(0);

        var table = (await here.IstAsync(Small)).With(0).Output;
        var again = await here.JsonAsync(Small);
        var results = (await here.IstAsync("results", "brydes", "--format", "csv")).With(0).Output.Split('\n');
        var verdicts = (await here.IstAsync("verdicts", "brydes", "--format", "csv")).With(0);

        Assert.Contains($"Seal {again.GetProperty("seal").GetString()}", table, StringComparison.Ordinal);
        Assert.Contains("These results are partial", table, StringComparison.Ordinal);
        Assert.Equal(
            (1, 0, 0), (again.GetProperty("revision").GetInt32(), again.Total("replicates_computed"), again.Total("runs_computed")));
        Assert.StartsWith("trial,variant,statistic,scope,p05,median,p95,id,", results[0], StringComparison.Ordinal);
        var depletion = results.Single(line => line.StartsWith("Br03,V0,initial_depletion,1,", StringComparison.Ordinal)).Split(',');
        Assert.InRange(double.Parse(depletion[5], CultureInfo.InvariantCulture), 0.45, 0.7);
        Assert.Matches("^trial,variant,verdict,.*\n(Br(03|25),V[1-4],[ABU],.*\n){8}$", verdicts.Output);
        var rows = verdicts.Output.TrimEnd().Split('\n').Select(line => line.Split(',')).ToList();
        Assert.Equal(("change_probability", "replicates_to_settle"), (rows[0][7], rows[0][^1]));
        Assert.Contains(rows.Skip(1), row => row[^1].Length > 0);
        Assert.All(rows.Skip(1), row =>
            Assert.Equal(double.Parse(row[7], CultureInfo.InvariantCulture) is > 0.05 and < 0.49, row[^1].Length > 0));
        Assert.Empty(Directory.EnumerateFiles(here["data"], "postmaster.pid", SearchOption.AllDirectories));

        // With one core, .NET takes no notes on a command's start.
        Assert.Equal(
            Environment.ProcessorCount > 1 ? ["startup.results", "startup.run", "startup.verdicts"] : [],
            Directory.GetFiles(here["data"], "startup.*").Select(Path.GetFileName).Order(StringComparer.Ordinal));
    }

    [Fact]
    public async Task The_digest_depends_on_neither_workers_nor_vector_instructions()
    {
        using var here = (await Workspace.WithDatabaseAsync()).AsShipped();
        here.Copy("brydes");

        var first = await here.JsonAsync([.. Small, "--workers", "1"]);
        var many = await here.JsonAsync([.. Small, "--workers", "7", "--review", "many"]);
        here.Variables["DOTNET_EnableAVX2"] = "0";
        var plain = await here.JsonAsync([.. Small, "--workers", "2", "--review", "plain"]);

        // Br25 shares the conditioning of Br03, and so its threshold runs and its run with no catch.
        Assert.All(
            new[] { first, many, plain }, run => Assert.Equal((6, 13), (run.Total("replicates_computed"), run.Total("runs_computed"))));
        Assert.Equal([first.Digest(), first.Digest()], [many.Digest(), plain.Digest()]);
    }

    [Fact]
    public async Task A_wrong_study_has_every_fault_listed_and_nothing_recorded()
    {
        using var here = (await Workspace.WithDatabaseAsync()).KeepWarm();
        here.Copy("brydes");
        here.Edit("brydes/study.yaml", "block_years: 5", "block_yaers: 5");
        here.Edit("brydes/catches.csv", "1906,best,1W,male,6", "1906,best,1W,male,-6");
        here.Edit("brydes/abundance.csv", "1E,1995", "1X,1995");

        var refused = (await here.IstAsync("run", "brydes")).With(2);

        Assert.Matches(@"study\.yaml:\d+: unknown setting 'block_yaers'; did you mean 'block_years'", refused.Errors);
        Assert.Contains("catches.csv:2: catch is negative", refused.Errors, StringComparison.Ordinal);
        Assert.Contains("abundance.csv:3: sub_area has an unknown sub-area '1X'", refused.Errors, StringComparison.Ordinal);
        Assert.Empty(refused.Output);
        Assert.Equal(0, (await here.JsonAsync("reviews")).GetArrayLength());
    }

    [Fact]
    public async Task Two_commands_on_one_data_folder_at_once_both_succeed()
    {
        using var here = new Workspace();
        here.Copy("brydes");

        var runs = await Task.WhenAll(here.JsonAsync(Small), here.JsonAsync(Small));

        Assert.Equal(runs[0].Digest(), runs[1].Digest());
        Assert.All(runs, run => Assert.Equal(1, run.GetProperty("revision").GetInt32()));
    }

    [Fact]
    public async Task Tuning_finds_a_control_value_and_keeps_each_step()
    {
        using var here = await shared.VisitAsync();
        here.Copy("single-stock");

        var tuned = await here.JsonAsync("tune", "single-stock", "--trial", "T1-D1", "--target", "0.66", "--replicates", "20");
        var results = await here.JsonAsync("results", "single-stock", "--tuning", "--statistics", "final_depletion");

        Assert.Equal(0.66, tuned.GetProperty("statistic_value").GetDouble(), 0.0005);
        Assert.Equal(
            tuned.GetProperty("steps").EnumerateArray().Select(step => step.GetProperty("statistic_value").GetDouble()),
            results.GetProperty("results").EnumerateArray().Select(result => result.GetProperty("median").GetDouble()));
    }
}
