using Grpc.Core;
using IstPlatform.Client;
using IstPlatform.Ledger.Seals;
using IstPlatform.Modelling;
using IstPlatform.Modelling.Computations;
using IstPlatform.Server.Tests.Toy;
using static IstPlatform.Server.Tests.TestServer;

namespace IstPlatform.Server.Tests;

public sealed class WarningTests(SharedServer shared)
{
    private readonly TestServer server = shared.Server;
    private readonly ToyStudy doubtful = new() { PastCatch = -1 };

    /// <summary>A and B share their fits, and C keeps 10 of its 20.</summary>
    private readonly ToyStudy bounded = new()
    {
        Trials = [new("A", 2e6), new("B", 2e6, Noise: 0.04), new("C", 3e6, FitsPerKept: 2), new("D", 100)],
    };

    [Fact]
    public async Task A_readers_warning_is_in_the_plan_the_run_and_every_read()
    {
        V1.StudyWarning[] expected = [new() { Kind = "out_of_range", File = "catches.csv", Line = 3, Cause = "the catch is negative" }];

        Assert.Equal(expected, (await server.PlanAsync(doubtful)).Warnings);
        Assert.Equal(expected, (await server.RunAsync(doubtful)).Run.Warnings);
        Assert.Equal(expected, (await server.RunAsync(doubtful)).Run.Warnings);
        Assert.Equal(expected, (await server.ResultsAsync(doubtful)).Edition.Warnings);
        Assert.Equal(expected, (await server.VerdictsAsync(doubtful)).Edition.Warnings);
    }

    [Fact]
    public async Task A_strict_submission_with_a_warning_is_faulty_and_records_nothing()
    {
        var strict = new V1.Submission(doubtful.Submit()) { Strict = true };

        var refusal = await RefusedAsync(ErrorReasons.StudyFaulty, () => server.StartAsync(new V1.StartRunRequest { Study = strict }));
        await RefusedAsync(ErrorReasons.StudyFaulty, async () => await server.Client.Runs.PlanRunAsync(new() { Study = strict }));
        await RefusedAsync(ErrorReasons.StudyFaulty, async () => await server.Client.Runs.StartTuningAsync(new() { Study = strict }));

        var fault = Assert.Single(refusal.GetRpcStatus()!.GetDetail<V1.StudyFaults>().Faults);
        Assert.Equal(("catches.csv", 3, "the catch is negative [out_of_range]"), (fault.File, fault.Line, fault.Cause));
        await RefusedAsync(ErrorReasons.NotFound, () => server.ResultsAsync(doubtful));
    }

    [Fact]
    public async Task Fits_on_a_default_bound_are_counted_whether_they_are_computed_or_reused()
    {
        var expected = new V1.StudyWarning
        {
            Kind = "on_default_bound",
            File = "study.yaml",
            Line = 7,
            Cause = "fish ended on its default upper bound, 1E+06, in 20 of 20 fits; check the data, or set its bounds with fish.max",
            Trials = { "A", "B", "C" },
        };
        var first = await server.RunAsync(bounded);
        var again = await server.RunAsync(bounded);
        var revised = await server.RunAsync(bounded with { Comment = "tidied" }, "tidied");
        var other = await server.RunAsync(bounded with { Trials = [new("D", 100)] }, "fewer");
        var back = await server.RunAsync(bounded, "back");

        Assert.All([first, again, revised, back], run => Assert.Equal([expected], run.Run.Warnings));
        Assert.Equal(first.Run.Seal, again.Run.Seal);
        Assert.Empty(other.Run.Warnings);
        Assert.Equal([expected], (await server.ResultsAsync(bounded)).Edition.Warnings);
        Assert.Equal(40, bounded.Probe.Fits);
    }

    [Fact]
    public async Task A_run_warns_only_of_its_own_trials_fits_and_only_of_bounds_that_the_model_names()
    {
        await server.RunAsync(bounded);

        Assert.Empty((await server.RunAsync(new V1.StartRunRequest { Study = bounded.Submit(), Trials = { "D" } })).Run.Warnings);
        Assert.Empty((await server.RunAsync(new ToyStudy { PastCatch = 5e6 })).Run.Warnings);
    }

    [Fact]
    public void A_manifest_without_counts_gains_a_seal_only_for_counts_that_give_a_warning()
    {
        var (selection, bound) = (Canonical.Hash("selection"), new DefaultBound("K", 1, 50, "K", 2));
        var earlier = new Manifest("", "toy", 1, 2, [], [], [], [new("T", null, default, selection, new(selection), [], [])]);
        var quiet = earlier with { OnBound = [new("T", selection, 2, [], [])] };
        var warning = earlier with { OnBound = [new("T", selection, 2, [new("K", 1, 1)], [bound])] };

        Assert.Null(quiet.AddedTo(earlier));
        Assert.Contains("lower bound, 1, in 1 of 2 fits", Assert.Single(warning.AddedTo(earlier)!.AllWarnings()).Cause);
        Assert.Null(earlier.AddedTo(warning));
    }

    [Fact]
    public void Trials_that_share_a_poor_sample_get_one_warning()
    {
        var poor = new BoundCount("B", Canonical.Hash("selection"), 2, [], []) { PoorSample = 49.7 };

        var warning = Assert.Single(
            BoundCount.Warnings([poor, poor with { Trial = "A" }, poor with { Trial = "C", PoorSample = null }]));

        Assert.Equal(("poor_sample", "A B"), (warning.Kind, string.Join(' ', warning.Trials!)));
        Assert.Contains("its effective size is only 49;", warning.Cause, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_trial_is_unusable_only_if_every_replicate_failed_and_it_was_requested()
    {
        var study = new ToyStudy { Replicates = 1, Trials = [new("lost", 100, Unfittable: 1), new("sound", 200)] };
        study = study with { Variants = [new("V0", 0)] };

        Assert.Equal(["lost"], (await server.RunAsync(study)).Run.UnusableTrials);
        Assert.Equal(["lost"], (await server.RunAsync(study)).Run.UnusableTrials);
        Assert.Empty((await server.RunAsync(new V1.StartRunRequest { Study = study.Submit(), Trials = { "sound" } })).Run.UnusableTrials);
        Assert.Empty((await server.RunAsync(study with { Replicates = 2 }, "more")).Run.UnusableTrials);
    }
}
