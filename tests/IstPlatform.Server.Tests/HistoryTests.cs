using IstPlatform.Server.Tests.Toy;
using static IstPlatform.Server.Tests.TestServer;

namespace IstPlatform.Server.Tests;

/// <summary>What a review remembers, and what happens to a run when the review moves on.</summary>
public class HistoryTests(SharedServer shared)
{
    private readonly TestServer server = shared.Server;
    private readonly ToyStudy study = new() { Replicates = 100, Trials = [new("T1", 100)], Variants = [new("V1", 0.3), new("V2", 0.35)] };

    private ToyStudy Bolder => study with { Variants = [new("V1", 0.3), new("V2", 0.9)] };

    [Fact]
    public async Task A_new_revision_supersedes_a_run_and_keeps_the_work_that_still_applies()
    {
        var (old, pause) = await StartPausedAsync();

        var newer = await server.RunAsync(Bolder, "V2 is bolder");
        await UntilItHasReadTheLedgerAsync(old);
        pause.Release();

        Assert.Equal(V1.OperationState.Superseded, (await server.WaitAsync(old)).State);
        Assert.Equal((2, 0, 100), (newer.Revision, newer.Run.Trials[0].ReplicatesComputed, study.Probe.Fits));
    }

    [Fact]
    public async Task A_cancelled_run_is_listed_as_such_and_the_next_goes_on_from_it()
    {
        var (first, pause) = await StartPausedAsync();

        var cancelling = server.Client.Operations.CancelOperationAsync(
            new V1.CancelOperationRequest { Id = first.Id }, cancellationToken: Stop);
        await UntilAsync(async () => await server.CountAsync(first.ReviewId, "CancellationRequested") == 1);
        await UntilItHasReadTheLedgerAsync(first);
        pause.Release();
        await cancelling;
        var second = await server.RunAsync(study);

        var listed = await server.Client.Operations.ListOperationsAsync(
            new V1.ListOperationsRequest { Review = study.Name }, cancellationToken: Stop);
        Assert.Equal([V1.OperationState.Succeeded, V1.OperationState.Cancelled], listed.Operations.Select(each => each.State));
        Assert.Equal((1, 0), (second.Revision, second.Run.Trials[0].ReplicatesComputed));
    }

    [Fact]
    public async Task Results_verdicts_and_files_can_be_read_as_of_a_time()
    {
        var first = await server.RunAsync(study);
        var (results, verdicts) = (await server.ResultsAsync(study), await server.VerdictsAsync(study));
        await server.RunAsync(Bolder, "V2 is bolder");

        var then = new V1.AsOf { Time = first.Run.Seal.CreateTime };
        var files = await server.Client.Reviews.GetFilesAsync(
            new V1.GetFilesRequest { Review = study.Name, AsOf = then }, cancellationToken: Stop);

        Assert.Equal(results, await server.ResultsAsync(study, then));
        Assert.Equal(verdicts, await server.VerdictsAsync(study, then));
        Assert.Equal(study.Submit().Files.OrderBy(file => file.Path), files.Files.OrderBy(file => file.Path));
        Assert.NotEqual(results.Runs, (await server.ResultsAsync(study)).Runs);
    }

    [Fact]
    public async Task A_diff_has_the_changed_input_the_results_that_moved_and_the_verdict_that_flipped()
    {
        await server.RunAsync(study);
        await server.RunAsync(Bolder, "V2 is bolder");
        await server.RunAsync(Bolder with { Variants = [new("V1", 0.300001), new("V2", 0.9)] }, "V1 is all but the same");

        var (large, tiny) = (await DiffAsync(1, 2), await DiffAsync(2, 3));

        Assert.Equal("variant V2, percentile: 0.35 → 0.9", Assert.Single(large.Changes).Description);
        Assert.Equal(["V2"], large.Moved.Select(each => each.Variant).Distinct());
        var flipped = Assert.Single(large.Flipped);
        Assert.Equal((V1.Grade.Acceptable, V1.Grade.Unacceptable), (flipped.Before.Grade, flipped.After.Grade));
        Assert.Equal((true, 0, 0), (tiny.ResultsChanged > 0, tiny.Moved.Count, tiny.Flipped.Count));

        async Task<V1.RevisionDiff> DiffAsync(int from, int to) => await server.Client.Reviews.DiffRevisionsAsync(
            new V1.DiffRevisionsRequest { Review = study.Name, FromRevision = from, ToRevision = to }, cancellationToken: Stop);
    }

    [Fact]
    public async Task A_judgement_stands_beside_its_verdict_and_lapses_only_when_that_changes()
    {
        await server.RunAsync(study);
        foreach (var act in new V1.Act[] { Judge("V1"), Judge("V2"), new() { AdoptRevision = new(), Reason = "Agreed" } })
        {
            await server.Client.Reviews.RecordActAsync(new V1.RecordActRequest { Review = study.Name, Act = act }, cancellationToken: Stop);
        }

        var before = await server.VerdictsAsync(study);
        await server.RunAsync(Bolder, "V2 is bolder");
        var after = await server.VerdictsAsync(study);

        Assert.All(before.Verdicts, each => Assert.Equal(
            (V1.Grade.Acceptable, V1.Grade.Borderline, "Too close"),
                (each.Grade, each.Judgement.JudgeVerdict.Grade, each.Judgement.Reason)));
        Assert.Equal([false, false, false], before.Acts.Select(act => act.Lapsed));
        Assert.Equal([false, true, true], after.Acts.Select(act => act.Lapsed));

        static V1.Act Judge(string variant) =>
            new() { JudgeVerdict = new() { Trial = "T1", Variant = variant, Grade = V1.Grade.Borderline }, Reason = "Too close" };
    }

    /// <summary>A run reads its review each time before it writes its progress, so the second write follows a whole read.</summary>
    private async Task UntilItHasReadTheLedgerAsync(V1.Operation run)
    {
        const string Remove = "delete from ist.progress where operation = $1 returning operation";
        await server.QueryAsync<string>(Remove, run.Id);
        for (var writes = 0; writes < 2; writes++)
        {
            await UntilAsync(async () => (await server.QueryAsync<string>(Remove, run.Id)).Count > 0);
        }
    }

    /// <summary>A run whose fits are all recorded, and which is held up in a projection of V2.</summary>
    private async Task<(V1.Operation Run, Pause Pause)> StartPausedAsync()
    {
        var pause = study.Probe.PauseAt((harvest, replicate) => harvest.Percentile == 0.35 && replicate == 100);
        var run = await server.StartAsync(study);
        await pause.Reached.WaitAsync(Stop);
        return (run, pause);
    }
}
