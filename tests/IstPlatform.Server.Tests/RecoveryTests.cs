using IstPlatform.Server.Tests.Audit;
using IstPlatform.Server.Tests.Toy;
using static IstPlatform.Server.Tests.TestServer;

namespace IstPlatform.Server.Tests;

/// <summary>What the ledger keeps, and what is computed again, after a failure or under a new version of a model.</summary>
public sealed class RecoveryTests(SharedServer shared)
{
    private readonly TestServer server = shared.Server;
    private readonly ToyStudy study = new() { Trials = [new("T1", 100)], Variants = [new("V0", 0), new("V1", 0.3), new("V2", 0.7)] };

    [Fact]
    public async Task Where_one_procedure_of_three_throws_the_others_finish_and_the_failure_is_on_record()
    {
        study.Probe.OnProjection = (harvest, _) =>
            harvest.Percentile == 0.3 ? throw new InvalidOperationException("it broke") : Task.CompletedTask;

        var failed = await server.WaitAsync(await server.StartAsync(study));

        Assert.Equal(V1.OperationState.Failed, failed.State);
        Assert.Contains("it broke", Assert.Single(failed.FailedAttempts).Error);
        Assert.NotEqual(0, await server.CountAsync(failed.ReviewId, "AttemptFailed"));
        Assert.Equal(["V0", "V2"], (await server.ResultsAsync(study)).Runs.Select(run => run.Variant));

        study.Probe.OnProjection = null;
        var mended = (await server.RunAsync(study)).Run;
        Assert.Equal((1, await RunTests.PlainDigestAsync(study)), (mended.Trials[0].RunsComputed, mended.ResultsDigest));
    }

    [Fact]
    public async Task A_replicate_that_throws_does_not_fail_those_beside_it()
    {
        study.Probe.SideBySide = 4;
        study.Probe.OnProjection = (harvest, replicate) =>
            (harvest.Percentile, replicate) == (0.3, 6) ? throw new InvalidOperationException("it broke") : Task.CompletedTask;

        var failed = await server.WaitAsync(await server.StartAsync(study));
        var before = study.Probe.Projections;
        study.Probe.OnProjection = null;
        var mended = (await server.RunAsync(study)).Run;

        Assert.Contains("it broke", Assert.Single(failed.FailedAttempts).Error);
        Assert.Equal(1, study.Probe.Projections - before);
        Assert.Equal(await RunTests.PlainDigestAsync(study), mended.ResultsDigest);
    }

    [Fact]
    public async Task A_fit_that_does_not_converge_is_stored_with_its_replicate_and_not_tried_again()
    {
        var unfittable = study with { Trials = [new("T1", 100, Unfittable: 4)] };

        await server.RunAsync(unfittable);
        await server.RunAsync(unfittable with { Variants = [.. study.Variants, new("V3", 0.1)] }, "another variant");

        var runs = (await server.ResultsAsync(study)).Runs;
        Assert.Equal(Enumerable.Repeat((4, "no convergence"), 4), runs.SelectMany(run => run.Failures).Select(f => (f.Replicate, f.Cause)));
        Assert.Equal(10, study.Probe.Fits);
    }

    [Fact]
    public async Task A_target_out_of_reach_names_the_control_and_its_range()
    {
        var steady = study with { Trials = [new("T1", 100, Noise: 0)] };
        var request = new V1.StartTuningRequest { Study = steady.Submit(), Goal = new() { Variant = "V1", Target = 0.9 } };

        var ended = await server.WaitAsync(await server.Client.Runs.StartTuningAsync(request, cancellationToken: Stop));

        Assert.Equal("final_depletion is 0.7 at percentile = 0.3 and 0.3 at 0.7, so 0.9 is not between them", ended.Tuning.Tuning.Failure);
    }

    [Fact]
    public async Task A_new_version_of_a_projection_recomputes_its_runs_and_no_fit()
    {
        var reader = new DriftingReader();
        var database = await TestDatabase.CreateAsync();
        V1.Operation first;
        await using (var old = await StartAsync(database, options => options with { StudyReader = reader }))
        {
            first = await old.RunAsync(study);
        }

        reader.Drift = new Drift(Version: 2, Catch: 2);
        await using var upgraded = await StartAsync(database, options => options with { StudyReader = reader });
        var second = await upgraded.RunAsync(study);

        Assert.Equal((0, 2), (second.Run.Trials[0].ReplicatesComputed, second.Run.Trials[0].RunsComputed));
        Assert.NotEqual(first.Run.ResultsDigest, second.Run.ResultsDigest);
        Assert.Equal(first.Revision, second.Revision);
    }
}
