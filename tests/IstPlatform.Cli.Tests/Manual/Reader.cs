using System.Text.RegularExpressions;
using IstPlatform.Embedded;
using Npgsql;

namespace IstPlatform.Cli.Tests.Manual;

/// <summary>
/// Follows pages as a reader would: in bash, in one folder, on one ledger. Each page has a fresh shell. A server that a page starts
/// takes free ports, and stays until a page needs one with other flags, so that later commands need not start their own.
/// </summary>
internal sealed partial class Reader : IAsyncDisposable
{
    private readonly Workspace here = new();
    private Served? server;
    private string[] serverFlags = [];

    public Reader()
    {
        Directory.CreateDirectory(here["studies"]);
        foreach (var study in Directory.GetDirectories(Repository.Study("")).Select(path => Path.GetFileName(path)))
        {
            Directory.Move(here.Copy(study, isCurrent: true), here[$"studies/{study}"]);
            SmallStudies.Shrink(study, here[$"studies/{study}"]);
        }

        foreach (var sample in Directory.GetFiles(Path.Combine(Repository.Root, "tests/IstPlatform.Cli.Tests/Manual/Samples")))
        {
            File.Copy(sample, here[Path.GetFileName(sample)]);
        }

        File.WriteAllText(here["ist"], $"#!/bin/sh\nexec '{Repository.Dotnet}' '{Repository.Program}' \"$@\"\n");
        File.WriteAllText(here[".curlrc"], "fail-with-body\nnoproxy = \"*\"\n");
        var postgres = PostgresInstallation.FindAll().MaxBy(each => each.MajorVersion)!.Folder;
        here.Variables["PATH"] = $"{here[""]}:{postgres}:{Environment.GetEnvironmentVariable("PATH")}";
        here.Variables["CURL_HOME"] = here.Variables["XDG_CONFIG_HOME"] = here[""];
        here.Variables["BROWSER"] = "true";
    }

    /// <summary>The ledger's database also stands in for a reader's own server, so it is made with the templates that those have.</summary>
    public async Task MakeDatabaseAsync()
    {
        using var folder = DataFolder.TryOwn(here["data"])!;
        await using var postgres = await EmbeddedPostgres.StartAsync(folder, durable: false);
    }

    /// <summary>Writes the page's files, makes the edits that it describes, and runs its commands. Each must end with code 0.</summary>
    /// <returns>What they printed.</returns>
    public async Task<string> FollowAsync(Page page)
    {
        foreach (var (path, text) in page.Files)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(here[path])!);
            File.WriteAllText(here[path], text);
        }

        File.WriteAllText(here[".shell"], "chmod +x ist\n");
        var printed = "";
        foreach (var line in page.ShellLines.Where(line => !NotRun.All.Any(entry => entry.Covers(line))))
        {
            var started = TimeProvider.System.GetTimestamp();
            if (Serve().Match(line.Text) is { Success: true } serve)
            {
                await ServeAsync(Port().Replace(serve.Groups["flags"].Value, "").Split(' ', StringSplitOptions.RemoveEmptyEntries));
            }
            else
            {
                printed += await RunAsync(page, line);
            }

            TestContext.Current.TestOutputHelper!.WriteLine($"{TimeProvider.System.GetElapsedTime(started).TotalSeconds,5:F1} s  {line}");
        }

        return printed;
    }

    public async ValueTask DisposeAsync()
    {
        using (here)
        {
            await StopServerAsync();
        }
    }

    private async Task<string> RunAsync(Page page, ShellLine line)
    {
        DoWhatTheProseSays(page, line.Text);

        // The file .shell carries the variables and the working folder from one command to the next.
        var state = $"'{here[".shell"]}'";
        var script = $"set -euo pipefail\n. {state}\n{await FillInAsync(line.Text)}\n{{ export -p; printf 'cd %q\\n' \"$PWD\"; }} >{state}";
        using var shell = here.StartProgram("bash", "-c", script);
        var ended = await Workspace.EndOfAsync(shell);
        Assert.True(ended.Code == 0, $"{line}\nended with code {ended.Code}:\n{ended.Errors}\n{ended.Output}");

        if (New().Match(line.Text) is { Success: true } made)
        {
            SmallStudies.Shrink(made.Groups["study"].Value, here[made.Groups["folder"].Value]);
        }

        return ended.Output;
    }

    private void DoWhatTheProseSays(Page page, string next)
    {
        bool IsNext(string start) => next.StartsWith(start, StringComparison.Ordinal);

        if (IsNext("ist plan my-brydes"))
        {
            BrydesEdits.AmendHighSeries(here, "my-brydes");
        }
        else if (IsNext("ist run my-brydes -m \"The 2012"))
        {
            BrydesEdits.RollForward(here, "my-brydes");
        }
        else if (IsNext("ist check my-sla"))
        {
            File.WriteAllText(here["my-sla/sla.py"], page.BlockWith("python", "json.loads"));
            here.Edit("my-sla/study.yaml", "\nvariants:\n", $"\nvariants:\n{page.BlockWith("yaml", "sla.py")}");
        }
    }

    /// <summary>Puts real values for the placeholders and the usual ports. The review is the tutorial's.</summary>
    private async Task<string> FillInAsync(string text)
    {
        foreach (Match placeholder in Placeholder().Matches(text).Reverse())
        {
            var value = placeholder.Value switch
            {
                "http://localhost:5080" => server!.Address,
                "http://localhost:5081" => server!.HttpAddress,
                "REVIEW" => "coastal",
                "SEAL" => (await here.JsonAsync("run", "coastal")).GetProperty("seal").GetString(),
                _ => (await here.IstAsync("results", "coastal", "--variants", "pooled", "--format", "csv")).With(0).Output
                    .Split('\n')[1].Split(',')[7],
            };
            text = text[..placeholder.Index] + value + text[(placeholder.Index + placeholder.Length)..];
        }

        return text;
    }

    /// <summary>Also gives later commands the administrator's token, and the variables by which PostgreSQL's programs connect.</summary>
    private async Task ServeAsync(string[] flags)
    {
        Assert.DoesNotContain("--listen", flags);
        if (server is not null && !flags.Except(serverFlags).Any())
        {
            return;
        }

        await StopServerAsync();
        (server, serverFlags) = (await Served.StartAsync(here, flags), flags);
        var database = new NpgsqlConnectionStringBuilder(File.ReadLines(here["data/owner.address"]).Last());
        here.Variables["IST_TOKEN"] = File.ReadAllText(here["data/admin-token"]).Trim();
        here.Variables["PGHOST"] = database.Host!;
        here.Variables["PGUSER"] = database.Username!;
        here.Variables["PGDATABASE"] = database.Database!;
    }

    private async Task StopServerAsync()
    {
        await using var stopped = server;
        server = null;
    }

    [GeneratedRegex(@"^(\./)?ist serve(?<flags>[^#&]*)")]
    private static partial Regex Serve();

    [GeneratedRegex(@"--(grpc|http)-port \d+")]
    private static partial Regex Port();

    [GeneratedRegex(@"^(\./)?ist new (?<study>[a-z][a-z-]*) (?<folder>\S+)")]
    private static partial Regex New();

    [GeneratedRegex(@"http://localhost:508[01]|\b(REVIEW|SEAL|ID|[a-z0-9]{12}-\d+)\b")]
    private static partial Regex Placeholder();
}
