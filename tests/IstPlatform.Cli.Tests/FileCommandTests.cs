using System.Diagnostics;

namespace IstPlatform.Cli.Tests;

/// <summary>The commands that need no database. The readers behind them have their own tests.</summary>
public sealed class FileCommandTests : IDisposable
{
    private const string Data = """
        A synthetic stock

        First year                   2000
        Year of the limit            2003
        Phase-out                       1

        Catches
        (I4,F10.0)
        2000      20.0
        2002      15.0
          -1

        Estimates
        Number                          1
        (I4,F10.0,F8.0)
        1996    3000.0    16.0

        Zero estimates                 0
        """;

    private readonly Workspace space = new();

    [Fact]
    public async Task EachKindOfInputGivesTheSameLimit()
    {
        File.WriteAllText(space["CLC.DAT"], Data);
        File.WriteAllText(space["c.csv"], "Year;Catch\r\n2000;20\r\n2001;0\r\n2002;15,0\r\n");
        File.WriteAllText(space["s.csv"], "year,estimate,cv\n1996,3000,0.25\n");
        File.WriteAllText(space["case.json"], """
            {"tuning": 0.72, "first_catch_year": 2000, "catches": [20, 0, 15], "limit_year": 2003,
             "surveys": [{"year": 1996, "estimate": 3000, "cv": 0.25}]}
            """);

        var limit = (await space.JsonAsync("limit", "case.json")).GetProperty("limit").GetDouble();
        var block = (await space.JsonAsync("limit", "CLC.DAT", "--block-years", "3")).GetProperty("block").EnumerateArray();
        var fromTables = await space.JsonAsync("limit", "--catches", "c.csv", "--surveys", "s.csv", "--plot", "posterior.svg");

        Assert.InRange(limit, 1, 100);
        Assert.Contains($"Limit {limit:F3}", File.ReadAllText(space["posterior.svg"]), StringComparison.Ordinal);
        Assert.Equal([limit, limit, 0.8 * limit], block.Select(year => year.GetProperty("limit").GetDouble()));
        Assert.Equal(limit, fromTables.GetProperty("limit").GetDouble());
    }

    [Fact]
    public async Task ARefusedTrialFileWritesNothing()
    {
        File.WriteAllText(space["COPY.DAT"], Data);

        var refused = (await space.IstAsync("new", "--from", "COPY.DAT", "study")).With(2);

        Assert.Contains("COPY.DAT:4: this is not laid out as COPY.DAT", refused.Errors, StringComparison.Ordinal);
        Assert.False(Directory.Exists(space["study"]));
    }

    [Fact]
    public async Task TooManyRowsAreRefusedWithinASmallHeap()
    {
        (await space.IstAsync("new", "single-stock", "study")).With(0);
        File.AppendAllLines(space["study/catches.csv"], Enumerable.Repeat("-1,actual,1,male,1", 2_000_000));
        space.Variables["DOTNET_GCHeapHardLimit"] = "0x10000000";

        var refused = (await space.IstAsync("check", "study")).With(2);

        Assert.Contains("catches.csv:250001: a table may have at most 250000 rows", refused.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public async Task DoctorSaysHowToMendWhatIsMissingAndCreatesNothing()
    {
        Assert.True((await space.JsonAsync("doctor")).GetProperty("ok").GetBoolean());
        Assert.False(Directory.Exists(space["data"]));

        File.WriteAllText(space["data"], "");
        space.Variables["IST_POSTGRES_BIN"] = space["nowhere"];
        var checks = (await space.IstAsync("doctor", "--format", "json")).With(1).Json.GetProperty("checks").EnumerateArray();

        Assert.Collection(
            checks.Where(check => check.GetProperty("status").GetString() == "problem")
                .Select(check => check.GetProperty("remedy").GetString()),
            remedy => Assert.Contains("IST_POSTGRES_BIN names", remedy, StringComparison.Ordinal),
            remedy => Assert.Contains("name another folder with --data", remedy, StringComparison.Ordinal));
    }

    [Fact]
    public async Task BashCompletesThroughTheScript()
    {
        File.WriteAllText(space["completion"], (await space.IstAsync("completion", "bash")).With(0).Output);
        const string Script = """
            ist() { "$DOTNET" "$IST" "$@"; }
            . ./completion
            try() { COMP_WORDS=(ist "$@"); COMP_CWORD=$#; _ist; echo "${COMPREPLY[*]}"; }
            try doc; try --data new new sing; try limit --precision ''; try new --ex; try check ''
            """;

        var ended = await ShellAsync("bash", "-c", Script);

        Assert.Equal("doctor\nsingle-stock\nexact trial\n--excel\n\n", ended.With(0).Output);
    }

    /// <summary>util-linux's script gives the program a terminal.</summary>
    [Fact]
    public async Task NoColorSwitchesStylesOffOnATerminal()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux() && File.Exists("/usr/bin/script"), "The program script is absent.");
        File.WriteAllText(space["CLC.DAT"], Data);
        Task<Ended> OnTerminalAsync(string variable) =>
            ShellAsync("script", "-qec", $"env -u NO_COLOR TERM=xterm {variable} \"$DOTNET\" \"$IST\" limit CLC.DAT", "/dev/null");

        Assert.Contains("\e[1m", (await OnTerminalAsync("")).With(0).Output, StringComparison.Ordinal);
        Assert.DoesNotMatch("\e\\[[0-9;]*m", (await OnTerminalAsync("NO_COLOR=1")).With(0).Output);
    }

    [Fact]
    public async Task TheVersionAndTheSchemaArePrinted()
    {
        Assert.Matches(@"^[0-9]+\.[0-9]+\.[0-9]+\n$", (await space.IstAsync("--version")).With(0).Output);
        Assert.Equal(
            File.ReadAllText(Path.Combine(Repository.Root, "schemas", "study.schema.json")),
            (await space.IstAsync("schema")).With(0).Output);
    }

    [Fact]
    public async Task A_models_settings_are_listed_and_an_unknown_model_is_refused()
    {
        var listed = (await space.IstAsync("schema", "--model", "dispersal", "--settings", "--format", "csv")).With(0).Output;

        Assert.StartsWith("setting,form,values,default,unit,meaning", listed, StringComparison.Ordinal);
        Assert.Contains("generation_time,,a number from 3 to 200,20,years,", listed, StringComparison.Ordinal);
        (await space.IstAsync("schema", "--model", "wale")).With(2);
    }

    public void Dispose() => space.Dispose();

    private async Task<Ended> ShellAsync(string program, params string[] words)
    {
        using var process = Process.Start(new ProcessStartInfo(program, words)
        {
            WorkingDirectory = space[""],
            Environment = { ["DOTNET"] = Repository.Dotnet, ["IST"] = Repository.Program },
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        return await Workspace.EndOfAsync(process);
    }
}
