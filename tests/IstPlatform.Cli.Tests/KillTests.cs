using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using Npgsql;

namespace IstPlatform.Cli.Tests;

/// <summary>Kills the program or its PostgreSQL, with no warning, at random moments of a run.</summary>
[Trait("Tier", "Long")]
public class KillTests
{
    private static CancellationToken Stop => TestContext.Current.CancellationToken;

    [Fact]
    public Task Five_kills_lose_nothing_record_nothing_twice_and_change_no_number() => KillAsync(5);

    [Fact(Explicit = true)]
    public Task Nor_do_fifty() => KillAsync(50);

    [Fact]
    public async Task A_signal_to_stop_ends_a_run_with_code_130_and_stops_its_database()
    {
        using var here = new Workspace();
        here.Copy("brydes");
        using var ist = here.Start("run", "brydes");
        var ending = Workspace.EndOfAsync(ist);
        while (!ending.IsCompleted && (await EventsAsync(here)).Count < 60)
        {
            await Task.Delay(50, Stop);
        }

        // A program that was started in the background ignores SIGINT, and ist treats the two signals alike.
        Workspace.Terminate(ist);

        Assert.Contains("Finished work is kept", (await ending).With(130).Errors, StringComparison.Ordinal);
        Assert.Empty(Directory.EnumerateFiles(here["data"], "postmaster.pid", SearchOption.AllDirectories));
        Assert.True((await here.JsonAsync("plan", "brydes")).Total("replicates_computed") < 2800);
    }

    /// <summary>Each round asks for more replicates, so that there is always work to interrupt.</summary>
    private static string[] Run(int round) => ["run", "brydes", "--trials", "Br01,Br08", "--replicates", $"{40 * round}"];

    private static async Task KillAsync(int kills)
    {
        using var here = new Workspace();
        here.Copy("brydes");
        var (random, acknowledged, round) = (new Random(1), new HashSet<string>(), 0);
        for (var killed = 0; killed < kills; killed += await KillOneAsync(here, ++round, random, acknowledged) ? 1 : 0)
        {
            Assert.True(round < 5 * kills, "The runs keep ending before they can be killed.");
        }

        var resumed = await here.JsonAsync(Run(round));
        await using var server = await Served.StartAsync(here);
        var fresh = await here.JsonAsync([.. Run(round), "--review", "fresh"]);
        (await here.IstAsync("verify", "brydes")).With(0);

        Assert.Equal(fresh.Digest(), resumed.Digest());
        Assert.True(resumed.Total("replicates_reused") > 0);
        var events = await EventsAsync(here);
        Assert.Empty(acknowledged.Except(events));
        Assert.Empty(events.SelectMany(WorkIn).CountBy(work => work).Where(work => work.Value > 1).ToList());
    }

    /// <returns>False if the run ended first.</returns>
    private static async Task<bool> KillOneAsync(Workspace here, int round, Random random, HashSet<string> acknowledged)
    {
        // One kill in five comes during the start; the others once some of the run's 100 or so events have been committed.
        var (early, database) = (round % 5 == 3, round % 2 == 0);
        var (wanted, delay) = (acknowledged.Count + random.Next(1, 80), random.Next(early ? 1500 : 20));
        using var ist = here.Start(Run(round));
        var ending = Workspace.EndOfAsync(ist);

        // A run's first events specify its trials, and every kill may fall among those. So each fifth round waits for a fit to keep.
        bool LacksFit() => round % 5 == 0 && !acknowledged.Any(text => text.Contains("\"ReplicateConditioned\"", StringComparison.Ordinal));
        while (!early && !ending.IsCompleted && (acknowledged.Count < wanted || LacksFit()))
        {
            acknowledged.UnionWith(await EventsAsync(here));
            await Task.Delay(20, Stop);
        }

        await Task.Delay(delay, Stop);
        var interrupted = !ending.IsCompleted && (database && !early ? KillPostgres(here) : Kill(ist));
        var ended = await ending;
        Assert.True(ended.Code is 0 or 1 or 137 && !ended.Errors.Contains("   at ", StringComparison.Ordinal), ended.Errors);
        return interrupted && ended.Code != 0;
    }

    private static bool Kill(Process process)
    {
        process.Kill();
        return true;
    }

    private static bool KillPostgres(Workspace here)
    {
        try
        {
            var file = Directory.EnumerateFiles(here["data"], "postmaster.pid", SearchOption.AllDirectories).First();
            using var postmaster = Process.GetProcessById(int.Parse(File.ReadLines(file).First(), CultureInfo.InvariantCulture));
            postmaster.Kill(entireProcessTree: true);
            return true;
        }
        catch (Exception error) when (error is IOException or InvalidOperationException or ArgumentException)
        {
            return false; // It has just been stopped.
        }
    }

    /// <summary>What another connection can see has been committed. Empty while no database answers.</summary>
    private static async Task<List<string>> EventsAsync(Workspace here)
    {
        var events = new List<string>();
        try
        {
            var address = await File.ReadAllLinesAsync(here["data/owner.address"], Stop);
            await using var connection = new NpgsqlConnection($"{address[^1]};Pooling=false");
            await connection.OpenAsync(Stop);

            // Marten marks the numbers that a failed write had taken with rows that hold no event.
            const string Events = "select convert_from(bdata, 'UTF8') from ist.mt_events where bdata is not null";
            await using var query = new NpgsqlCommand(Events, connection);
            await using var rows = await query.ExecuteReaderAsync(Stop);
            while (await rows.ReadAsync(Stop))
            {
                events.Add(rows.GetString(0));
            }

            return events;
        }
        catch (Exception error) when (error is IOException or NpgsqlException)
        {
            return [];
        }
    }

    /// <summary>Names each piece of work that an event records.</summary>
    private static IEnumerable<string> WorkIn(string text)
    {
        var recorded = JsonSerializer.Deserialize<JsonElement>(text);
        var (stream, data) = (recorded.GetProperty("stream"), recorded.GetProperty("data"));
        return recorded.GetProperty("type").GetString() switch
        {
            "ReplicateConditioned" or "StepCompleted" => [$"{stream}"],
            "ReplicatesProjected" => data.GetProperty("replicates").EnumerateArray().Select(replicate => $"{stream} {replicate}"),
            "RunCompleted" => [$"{stream} {data.GetProperty("key")}"],
            "RevisionRecorded" => [$"{stream} {data.GetProperty("replicates")}"],
            "OutputDiverged" => throw new InvalidOperationException(text),
            _ => [],
        };
    }
}
