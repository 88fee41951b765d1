using IstPlatform.Client;
using IstPlatform.Ledger;
using IstPlatform.Ledger.Audit;
using IstPlatform.Ledger.Bundles;
using IstPlatform.Modelling.Advice;
using IstPlatform.Server.Tests.Toy;
using static IstPlatform.Server.Tests.Audit.AuditCalls;
using static IstPlatform.Server.Tests.TestServer;

namespace IstPlatform.Server.Tests.Audit;

public sealed class ReplayTests : IClassFixture<PrivateServer>
{
    private readonly TestServer server;
    private readonly DriftingReader reader;
    private readonly ToyStudy study = Small();

    public ReplayTests(PrivateServer fixture) => (server, reader, fixture.Reader.Drift) = (fixture.Server, fixture.Reader, new());

    [Fact]
    public async Task A_replay_fits_and_projects_again_also_for_an_old_revision()
    {
        await server.RunAsync(study);
        var old = await server.DepletionAsync(study);
        await server.RunAsync(study with { PastCatch = 7 }, "corrected");
        var (fits, projections) = (study.Probe.Fits, study.Probe.Projections);

        var replay = await server.ReplayAsync(old.Id);

        Assert.Equal(
            (true, 1, 0.0, "every bit is the same"), (replay.Identical, replay.Revision, replay.LargestDifference, replay.Description));
        Assert.Equal((fits + 3, projections + 3), (study.Probe.Fits, study.Probe.Projections));
        Assert.Equal((old, old), (replay.Recorded, replay.Recomputed));
    }

    [Fact]
    public async Task Another_model_version_names_the_release_and_the_size_of_the_difference()
    {
        await server.RunAsync(study);
        var caught = (await server.ResultsAsync(study)).Runs[1].Results[1];
        reader.Drift = new(Version: 2, Catch: 1.25);

        var replay = await server.ReplayAsync(caught.Id);

        Assert.False(replay.Identical);
        Assert.Equal(["toy-drift was 1, is 2"], replay.VersionDifferences);
        Assert.Equal(0.25 / 1.25, replay.LargestRelativeDifference, 1e-12);
        Assert.Equal(0.25 * caught.P95.High, replay.LargestDifference, 1e-12);
        Assert.Contains($"Release {Release.Version} made it", replay.Description);
        Assert.Contains("statistics [catch, total]", replay.Description);
        Assert.Contains("`ist replay` measures", (await server.ExplainAsync(caught.Id)).Caveats.Single());
        Assert.False((await server.ExplainAsync(caught.Id, replicate: 1)).Replicate.Identical);
    }

    [Fact]
    public async Task Another_version_with_the_same_numbers_does_not_pass_in_silence()
    {
        await server.RunAsync(study);
        reader.Drift = new(Version: 2);

        var replay = await server.ReplayAsync((await server.DepletionAsync(study)).Id);

        Assert.True(replay is { Identical: true, KeyDiffers: true });
        Assert.Contains("has another model version (toy-drift was 1, is 2)", replay.Description);
    }

    [Fact]
    public async Task A_study_that_this_build_cannot_read_fails_its_replay_and_is_still_explained()
    {
        await server.RunAsync(study);
        var id = (await server.DepletionAsync(study)).Id;
        reader.Drift = new(Unreadable: true);

        var (replay, explanation) = (await server.ReplayAsync(id), await server.ExplainAsync(id));

        Assert.False(replay.Identical);
        Assert.Contains("cannot read revision 1", replay.Description);
        Assert.True(replay.CouldNotRun);
        Assert.Equal(4, explanation.Lineage.Count);
        Assert.Contains("cannot list the data rows", explanation.Caveats.Single());
    }

    [Theory]
    [InlineData(1.000000000000001, true, null, "it differs from the record")]
    [InlineData(1, false, null, "it is the same, but replicate 1 of toy-drift is not as recorded")]
    [InlineData(1, true, TrialWeight.Low, "other trials, variants or weights")]
    public async Task A_server_that_lied_passes_the_hashes_and_fails_the_replay(
        double factor, bool trajectories, TrialWeight? weight, string said)
    {
        reader.Drift = new(Catch: factor, Trajectories: trajectories, Weight: weight);
        await server.RunAsync(study);
        var bundle = await server.ExportAsync(study.Name);
        reader.Drift = new();

        Assert.True((await InspectAsync(bundle)).Intact);
        var replayed = await InspectAsync(bundle, new() { ReplayAll = true }, reader);
        Assert.False(replayed.Intact);
        Assert.Contains(said, replayed.Replays.First(each => !each.Identical).Description);
    }

    [Theory]
    [InlineData("other notes")]
    [InlineData("other quantities")]
    [InlineData("other terms")]
    [InlineData("another title")]
    [InlineData("other verdicts")]
    public async Task A_seal_that_departs_from_its_study_fails_the_replay(string said)
    {
        reader.Drift = new()
        {
            Edit = read => said switch
            {
                "other notes" => read with { Notes = [] },
                "other quantities" => read with { Quantities = [] },
                "other terms" => read with { Trials = [read.Trials[0] with { Display = new() { AdviceTerms = [new("stock", "J")] } }] },
                "another title" => read with { Title = "Lakes" },
                _ => read with { Trials = [read.Trials[0] with { Runs = [.. read.Trials[0].Runs.Select(Unjudged)] }] },
            },
        };
        await server.RunAsync(study);
        reader.Drift = new();

        var replayed = await server.VerifyAsync(study.Name, replay: true);

        Assert.False(replayed.Intact);
        Assert.Contains(replayed.Replays, each => each.Description.Contains(said));

        static Modelling.TrialRun Unjudged(Modelling.TrialRun run) => run with { Verdict = null };
    }

    [Theory]
    [InlineData(7, "5", "the record lacks 'past catch: 5 → 7'")]
    [InlineData(7, "6", "the record lacks 'past catch: 5 → 7'")]
    [InlineData(5, "6", "the files do not show 'past catch: 5 → 6'")]
    public async Task A_change_that_is_hidden_misworded_or_invented_fails_a_full_replay(double caught, string claimed, string said)
    {
        await server.RunAsync(study);
        reader.Drift = new() { Edit = read => Claiming(read, claimed) };
        await server.RunAsync(study with { PastCatch = caught, Comment = "tidied" }, "a comment");
        reader.Drift = new();

        Assert.True((await server.VerifyAsync(study.Name)).Intact);
        var replayed = await server.VerifyAsync(study.Name, replay: true);
        Assert.False(replayed.Intact);
        Assert.Contains($"revision 2 are not those of its files: {said}", replayed.Problems.Single());
    }

    [Fact]
    public async Task Another_releases_wording_of_a_change_is_a_caveat_and_no_problem()
    {
        await server.RunAsync(study);
        await server.RunAsync(study with { PastCatch = 7 }, "corrected");
        using var bundle = Bundle.Open(new MemoryStream(await server.ExportAsync(study.Name)));
        var audited = new AuditedReview(bundle, (await Verifier.VerifyAsync(bundle, Expectations.None, Stop)).Review, reader);
        var alike = await ChangeCheck.RunAsync(audited, "later", Stop);
        reader.Drift = new() { Edit = read => Claiming(read, "some") };

        var reworded = await ChangeCheck.RunAsync(audited, "later", Stop);

        Assert.Empty(alike.Problems.Concat(alike.Caveats).Concat(reworded.Problems));
        Assert.Contains($"Release {Release.Version} recorded them", reworded.Caveats.Single());
    }

    [Fact]
    public async Task An_explanation_leads_through_each_operation_to_the_amended_rows()
    {
        await server.RunAsync(study);
        var amended = await server.RunAsync(study with { PastCatch = 7 }, "logbook found");
        var more = await server.RunAsync(study with { PastCatch = 7, Replicates = 5 }, "more precision");
        await server.RunAsync(study with { PastCatch = 7, Replicates = 5, Comment = "tidied" }, "a comment");
        var result = await server.DepletionAsync(study);

        var found = await server.ExplainAsync(result.Id.ToUpperInvariant(), replicate: 4);

        Assert.Equal(
            (result, 4, 3, "more precision"), (found.Result, found.Edition.Revision, found.Revision.Number, found.Revision.Reason));
        Assert.Equal(
            [
                ("statistics of V1", more.TraceId), ("2 projections of V1", more.TraceId), ("3 projections of V1", amended.TraceId),
                ("5 replicates from 5 fits", more.TraceId), ("2 fits of T1", more.TraceId), ("3 fits of T1", amended.TraceId),
            ],
            found.Lineage.Select(step => (step.What, step.TraceId)));
        Assert.Equal(new V1.Datum { Line = 1, Subject = "past catch", Value = "7" }, found.Sources.Single().Data.Single());
        Assert.Equal(
            ("logbook found", "past catch: 5 → 7"), (found.Amendments.Single().Reason, found.Amendments[0].Changes.Single().Description));
        var draw = new PondFit(study.ProbeName, 1, 100, 7, null).Draw("future", 4);
        Assert.True(found.Replicate.Identical);
        Assert.Equal(1 - 0.3 + (0.02 * (draw - 0.5)), found.Details.Single().Value, 1e-15);
    }

    [Fact]
    public async Task Ids_and_replicates_that_do_not_exist_are_refused()
    {
        await server.RunAsync(study with { Trials = [new("T1", 100, FitsPerKept: 2)] });
        var id = (await server.DepletionAsync(study)).Id;
        var pond = new PondFit(study.ProbeName, 1, 100, study.PastCatch, null);
        var dropped = Enumerable.Range(1, 6).MaxBy(replicate => pond.Draw("fit", replicate));

        await RefusedAsync(ErrorReasons.InvalidField, () => server.ExplainAsync("nonsense"));
        await RefusedAsync(ErrorReasons.NotFound, () => server.ReplayAsync("k3f9x2ab7cmq-1"));
        await RefusedAsync(ErrorReasons.NotFound, () => server.ExplainAsync($"{id}00"));
        Assert.Contains("it keeps", (await RefusedAsync(ErrorReasons.InvalidField, () => server.ExplainAsync(id, dropped))).Status.Detail);
    }

    private static Studies.Study Claiming(Studies.Study read, string pastCatch) =>
        read with { Facts = new([read.Facts.Value[0] with { Value = pastCatch }, .. read.Facts.Value.Skip(1)]) };
}
