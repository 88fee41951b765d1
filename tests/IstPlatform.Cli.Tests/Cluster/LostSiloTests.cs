using System.Diagnostics;
using IstPlatform.Embedded;

namespace IstPlatform.Cli.Tests.Cluster;

/// <summary>Three silo processes run Bryde's study, while one is killed, then all are, and then PostgreSQL is.</summary>
public sealed class LostSiloTests
{
    [Fact(Explicit = true)]
    public async Task The_whole_study_gives_the_digest_of_a_single_process()
    {
        using var alone = await Workspace.WithDatabaseAsync();
        var expected = await alone.JsonAsync("run", alone.Copy("brydes"));
        var plain = new Database(alone.Variables["IST_DATABASE"]);
        var fits = await plain.EventsAsync("ReplicateConditioned");

        using var scratch = new TemporaryFolder();
        using var folder = DataFolder.TryOwn(scratch.Path)!;
        await using var postgres = await EmbeddedPostgres.StartAsync(folder, cancellation: TestContext.Current.CancellationToken);
        using var workspace = new Workspace { Variables = { ["IST_DATABASE"] = postgres.ConnectionString } };
        var ledger = new Database(postgres.ConnectionString);
        workspace.Variables["IST_TOKEN"] = await workspace.TokenAsync("tester");
        var silos = new List<Served>();
        try
        {
            silos.AddRange(await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => Served.JoinAsync(workspace))));
            using var client = workspace.Start(["run", workspace.Copy("brydes"), "--server", silos[0].Address]);
            await ledger.UntilAsync("ReplicateConditioned", fits / 10);

            silos[1].Kill();
            await ledger.UntilAsync("ReplicateConditioned", fits * 4 / 10);

            client.Kill();
            silos.ForEach(silo => silo.Kill());
            silos.AddRange(await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => Served.JoinAsync(workspace))));
            await ledger.UntilAsync("ReplicateConditioned", await ledger.EventsAsync("ReplicateConditioned") + 1);

            Assert.Equal(0, await ledger.EventsAsync("OperationEnded"));
            using var postmaster = Process.GetProcessById(postgres.ProcessId);
            postmaster.Kill(entireProcessTree: true); // The embedded database starts it again.
            await Waiting.UntilAsync("PostgreSQL started again", () => postgres.ProcessId != postmaster.Id);
            await ledger.UntilAsync("OperationEnded", 1);

            string[] server = ["--server", silos[^1].Address];
            var id = (await workspace.IstAsync(["runs", "brydes", "--format", "csv", .. server])).With(0).Output.Split('\n')[1]
                .Split(',')[0];
            var run = await workspace.JsonAsync(["watch", id, .. server]);
            Assert.Equal(expected.GetProperty("results_digest").GetString(), run.GetProperty("results_digest").GetString());
            await AssertNothingLostOrTwiceAsync(plain, ledger);
            (await workspace.IstAsync(["verify", "brydes", .. server])).With(0);
        }
        finally
        {
            silos.ForEach(silo => silo.Kill());
        }
    }

    private static async Task AssertNothingLostOrTwiceAsync(Database plain, Database ledger)
    {
        string[] types =
        [
            "ReplicateConditioned", "RunCompleted", "StepCompleted", "TrialSpecified", "OperationStarted", "OperationEnded",
            "RevisionSealed", "AttemptFailed", "OutputDiverged",
        ];
        foreach (var type in types)
        {
            Assert.Equal((type, await plain.EventsAsync(type)), (type, await ledger.EventsAsync(type)));
        }

        const string Projected = "ist.mt_events, jsonb_array_elements(convert_from(bdata, 'utf8')::jsonb #> '{data,replicates}') "
            + "where type = 'ReplicatesProjected'";
        Assert.InRange(await plain.CountAsync(Projected), 1, long.MaxValue);
        Assert.Equal(await plain.CountAsync(Projected), await ledger.CountAsync(Projected));
    }
}
