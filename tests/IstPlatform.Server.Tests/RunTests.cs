using CsCheck;
using Google.Rpc;
using Grpc.Core;
using IstPlatform.Client;
using IstPlatform.Engine;
using IstPlatform.Modelling;
using IstPlatform.Modelling.Advice;
using IstPlatform.Modelling.Computations;
using IstPlatform.Server.Tests.Toy;
using IstPlatform.Studies;
using static IstPlatform.Server.Tests.TestServer;

namespace IstPlatform.Server.Tests;

public sealed class RunTests(SharedServer shared)
{
    private readonly TestServer server = shared.Server;
    private readonly ToyStudy study = new();

    /// <summary>The digest of a study's required runs, worked out with no ledger, grain or server.</summary>
    internal static async Task<string> PlainDigestAsync(ToyStudy toy)
    {
        var files = new StudyFiles(toy.Submit().Files.Select(file => KeyValuePair.Create(file.Path, file.Content.ToByteArray())));
        var study = new ToyReader().Read(files, new StudyOverrides()).Study!;
        var numbers = new List<(string, string, Digest)>();
        foreach (var trial in study.Trials)
        {
            foreach (var run in trial.Runs.Where(run => !study.Variants.First(each => each.Name == run.Variant).OnRequest))
            {
                numbers.Add((trial.Name, run.Variant, (await new Recomputation().ComputeAsync(run.Summary, Stop)).Numbers));
            }
        }

        return ResultsDigest.Of(numbers).ToString();
    }

    [Fact]
    public async Task A_first_run_computes_each_key_once_and_gives_the_plain_digest()
    {
        var plan = await server.PlanAsync(study);
        var run = await server.RunAsync(study);

        string[] expected = ["T1 10+0 4+0", "T2 0+10 4+0", "T3 20+0 4+0"];
        Assert.Equal(expected, Counts(plan.Trials));
        Assert.Equal(expected, Counts(run.Run.Trials));
        Assert.Equal((30, 120), (study.Probe.Fits, study.Probe.Projections));
        Assert.Equal((1, true, false), (run.Revision, run.NewRevision, run.Run.Partial));
        Assert.Equal((9, 9), (run.Run.Seal.RunsCovered, run.Run.Seal.RunsRequired));
        Assert.Equal(await PlainDigestAsync(study), run.Run.ResultsDigest);
        Assert.Equal(30, await server.CountAsync(run.ReviewId, "ReplicateConditioned"));
        Assert.Equal(12, await server.CountAsync(run.ReviewId, "RunCompleted"));
        Assert.Equal(3, await server.CountAsync(run.ReviewId, "TrialSpecified"));
    }

    [Fact]
    public async Task A_run_with_nothing_to_do_records_nothing_and_gives_the_same_seal()
    {
        var first = await server.RunAsync(study);
        var events = await server.CountAsync(first.ReviewId);

        var again = await server.StartAsync(study, "a reason that is not needed");

        Assert.True(again.Done);
        Assert.Equal((first.Run.Seal, first.Run.ResultsDigest, false), (again.Run.Seal, again.Run.ResultsDigest, again.NewRevision));
        Assert.Equal(["T1 0+10 0+4", "T2 0+10 0+4", "T3 0+20 0+4"], Counts(again.Run.Trials));
        Assert.Equal(events, await server.CountAsync(first.ReviewId));
        Assert.Equal(again, await server.Client.Operations.GetOperationAsync(new() { Id = again.Id }, cancellationToken: Stop));
    }

    [Fact]
    public async Task Only_what_depends_on_a_change_is_computed_and_the_plan_says_why()
    {
        await server.RunAsync(study);

        await ExpectAsync(study with { Comment = "tidied" }, ["T1 0+10 0+4", "T2 0+10 0+4", "T3 0+20 0+4"], "");
        await ExpectAsync(study with { Variants = [.. study.Variants, new("V3", 0.1)] },
            ["T1 0+10 1+4", "T2 0+10 1+4", "T3 0+20 1+4"], "V3: new");
        await ExpectAsync(study with { Variants = [study.Variants[0], new("V1", 0.2)] },
            ["T1 0+10 1+2", "T2 0+10 1+2", "T3 0+20 1+2"], "V1: inputs changed: percentile");
        await ExpectAsync(study with { PastCatch = 55 }, ["T1 10+0 4+0", "T2 0+10 4+0", "T3 20+0 4+0"],
            "conditioning inputs changed: past catch");
        await ExpectAsync(study, ["T1 0+10 0+4", "T2 0+10 0+4", "T3 0+20 0+4"], "");
        await ExpectAsync(study with { Replicates = 15 }, ["T1 5+10 4+0", "T2 0+15 4+0", "T3 10+20 4+0"], "more replicates: 10 → 15");
        Assert.Equal(30 + 30 + 15, study.Probe.Fits);

        async Task ExpectAsync(ToyStudy edited, string[] counts, string why)
        {
            var plan = await server.PlanAsync(edited);
            Assert.Equal(counts, Counts(plan.Trials));
            Assert.Equal(why, string.Join("; ", plan.Trials[0].Reasons));
            Assert.True(plan.NeedsReason);
            var run = await server.RunAsync(edited, "edited");
            Assert.Equal(counts, Counts(run.Run.Trials));
            Assert.Equal((plan.Revision, plan.Revision), (run.Revision, run.Run.Seal.Revision));
        }
    }

    [Fact]
    public async Task After_any_edits_the_digest_is_that_of_a_fresh_computation()
    {
        var trials = Gen.Select(Gen.Int[1, 2], Gen.Int[1, 2], Gen.Int[1, 2], Gen.Int[1, 9]).Array[1, 3];
        var harvests = Gen.Int[0, 3].Array[1, 3];
        var edits = Gen.Select(Gen.Int[1, 8], Gen.Int[4, 5], trials, harvests, (replicates, pastCatch, ponds, rates) => study with
        {
            Replicates = replicates,
            PastCatch = pastCatch,
            Trials = [.. ponds.Select((pond, i) => new ToyTrial(
                $"T{i}", 100 * pond.Item1, 0.02 * pond.Item2, TrialWeight.High, pond.Item3, pond.Item4 == 2 ? 2 : null))],
            Variants = [.. rates.Select((rate, i) => new ToyVariant($"V{i}", 0.2 * rate))],
        });
        var random = new PCG(1, 2);
        for (var i = 0; i < 25; i++)
        {
            var edited = edits.Generate(random, null, out _);
            Assert.Equal(await PlainDigestAsync(edited), (await server.RunAsync(edited, "a random edit")).Run.ResultsDigest);
        }
    }

    [Fact]
    public async Task Overrides_are_their_own_reason()
    {
        var first = await server.RunAsync(study);
        var seeded = await server.RunAsync(
            new V1.StartRunRequest { Study = new V1.Submission(study.Submit()) { Seed = 2, Replicates = 3 } });
        var back = await server.RunAsync(study);

        Assert.Equal((2, 3), (seeded.Revision, back.Revision));
        Assert.NotEqual(first.Run.ResultsDigest, seeded.Run.ResultsDigest);
        Assert.Equal(first.Run.ResultsDigest, back.Run.ResultsDigest);
        var log = await server.Client.Reviews.ListLogEntriesAsync(new() { Review = study.Name }, cancellationToken: Stop);
        Assert.Equal(["the study's own seed; the study's own replicates", "--seed 2; --replicates 3", "first revision"],
            log.Entries.Where(entry => entry.Revised is not null).Select(entry => entry.Revised.Reason));
    }

    [Fact]
    public async Task Partial_results_say_so_and_give_no_advice_until_they_are_complete()
    {
        var part = await server.RunAsync(new V1.StartRunRequest { Study = study.Submit(), Trials = { "T2", "T1" }, Variants = { "V1" } });

        Assert.Equal(["T1 10+0 2+0", "T2 0+10 2+0"], Counts(part.Run.Trials));
        Assert.Equal((true, 2), (part.Run.Partial, part.Run.Seal.RunsCovered));
        Assert.Equal(["V0", "V2"], (await server.ResultsAsync(study)).Trials[0].MissingVariants);
        Assert.Empty((await server.VerdictsAsync(study)).Advice);

        var whole = await server.RunAsync(study);
        Assert.Equal((1, 2, false), (whole.Revision, whole.Run.Seal.Number, whole.Run.Partial));
        Assert.Equal(["V1 Acceptable", "V2 Rejected"],
            (await server.VerdictsAsync(study)).Advice.Select(each => $"{each.Variant} {each.Recommendation}"));

        await server.RunAsync(new V1.StartRunRequest { Study = study.Submit(), Variants = { "R" } });
        await server.RunAsync(study with { Comment = "the run of R still applies" }, "comment");
        Assert.Equal(V1.Recommendation.PossiblyAcceptableWithResearch,
            (await server.VerdictsAsync(study)).Advice.Single(each => each.Variant == "R").Recommendation);
    }

    [Fact]
    public async Task A_refused_request_records_nothing()
    {
        var faulty = await RefusedAsync(
            ErrorReasons.StudyFaulty, () => server.StartAsync(study with { Trials = [new("A", 0), new("B", -1)] }));
        Assert.Equal([1, 2], faulty.GetRpcStatus()!.GetDetail<V1.StudyFaults>().Faults.Select(fault => fault.Line));
        var unknown = await RefusedAsync(
            ErrorReasons.InvalidField, () => server.StartAsync(new V1.StartRunRequest { Study = study.Submit(), Trials = { "t3" } }));
        Assert.Contains("did you mean 'T3'", unknown.Status.Detail);
        Assert.Equal("trials", unknown.GetRpcStatus()!.GetDetail<BadRequest>().FieldViolations.Single().Field);
        V1.StartRunRequest[] invalid =
        [
            new() { Study = study.Submit(), Variants = { "V9" } },
            new() { Study = study.Submit(), Workers = -1 },
            new() { Study = study.Submit(), RequestId = "7" },
            new() { Study = study.Submit(new string('x', 10_001)) },
            new() { Study = new(study.Submit()) { Replicates = 0 } },
            new() { Study = new(study.Submit()) { Review = "a\0b" } },
        ];
        foreach (var request in invalid)
        {
            await RefusedAsync(ErrorReasons.InvalidField, () => server.StartAsync(request));
        }

        await RefusedAsync(ErrorReasons.StudyFaulty, () => server.StartAsync(new V1.StartRunRequest()));
        await RefusedAsync(ErrorReasons.StudyFaulty,
            () => server.StartAsync(
                new V1.StartRunRequest { Study = new(study.Submit()) { Files = { new V1.StudyFile { Path = "../out" } } } }));
        await server.PlanAsync(study);
        await RefusedAsync(ErrorReasons.NotFound, () => server.ResultsAsync(study));

        var run = await server.RunAsync(study);
        var events = await server.CountAsync(run.ReviewId);
        await RefusedAsync(ErrorReasons.ReasonRequired, () => server.StartAsync(study with { PastCatch = 6 }, " "));
        Assert.Equal(events, await server.CountAsync(run.ReviewId));
    }

    [Fact]
    public async Task Thousands_of_faults_still_fit_in_an_error()
    {
        var broken = study with { Trials = [.. Enumerable.Range(0, 5000).Select(i => new ToyTrial($"T{i}", 0))] };

        var faults = (await RefusedAsync(ErrorReasons.StudyFaulty, () => server.StartAsync(broken)))
            .GetRpcStatus()!.GetDetail<V1.StudyFaults>();

        Assert.InRange(faults.Faults.Count, 1000, 4999);
        Assert.Equal(5000, faults.Faults.Count + faults.Omitted);
    }

    [Fact]
    public async Task A_stale_base_is_refused_with_what_changed_in_between()
    {
        var first = await server.RunAsync(study);
        await server.RunAsync(new V1.StartRunRequest { Study = new V1.Submission(study.Submit()) { Seed = 2 } });
        var theirs = study with { PastCatch = 55 };
        await server.RunAsync(new V1.StartRunRequest { Study = theirs.Submit("logbooks", first.RevisionEtag) });

        var mine = study with { Comment = "mine" };
        var error = await RefusedAsync(
            ErrorReasons.StaleBase, () => server.StartAsync(new V1.StartRunRequest { Study = mine.Submit("tidy", first.RevisionEtag) }));

        var stale = error.GetRpcStatus()!.GetDetail<V1.StaleBase>();
        Assert.Equal([2, 3], stale.Revisions.Select(revision => revision.Number));
        Assert.Equal("past catch: 5 → 55", stale.Revisions[1].Changes.Single().Description);
        Assert.Equal(3, (await server.RunAsync(new V1.StartRunRequest { Study = theirs.Submit("", first.RevisionEtag) })).Revision);
        Assert.Equal(4, (await server.RunAsync(mine, "no base")).Revision);
    }

    [Fact]
    public async Task Of_two_edits_from_one_base_at_once_exactly_one_is_recorded()
    {
        var first = await server.RunAsync(study);

        var starts = Enumerable.Range(6, 2).Select(caught => server.StartAsync(
            new V1.StartRunRequest { Study = (study with { PastCatch = caught }).Submit("mine", first.RevisionEtag) })).ToList();

        await RefusedAsync(ErrorReasons.StaleBase, () => Task.WhenAll(starts));
        Assert.Equal(2, Succeeded(await server.WaitAsync(await starts.Single(start => start.IsCompletedSuccessfully))).Revision);
    }

    [Fact]
    public async Task Identical_runs_at_once_all_succeed_and_record_nothing_twice()
    {
        var runs = await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => server.RunAsync(study)));

        Assert.Single(runs.Select(run => (run.ReviewId, run.Revision, run.Run.ResultsDigest, run.Run.Seal.Digest)).Distinct());
        Assert.Equal((30, 120), (study.Probe.Fits, study.Probe.Projections));
        Assert.Equal(30, runs.SelectMany(run => run.Run.Trials).Sum(trial => trial.ReplicatesComputed));
        Assert.Equal(1, await server.CountAsync(runs[0].ReviewId, "RevisionSealed"));
        Assert.Equal(12, await server.CountAsync(runs[0].ReviewId, "RunCompleted"));
    }

    [Fact]
    public async Task A_repeated_request_gets_the_first_answer()
    {
        var request = new V1.StartRunRequest { Study = study.Submit(), RequestId = Guid.NewGuid().ToString() };
        var twins = await Task.WhenAll(server.RunAsync(request), server.RunAsync(request));
        await server.RunAsync(study with { PastCatch = 6 }, "later");

        var repeat = await server.StartAsync(request);

        Assert.Equal(twins[0].Id, twins[1].Id);
        Assert.Equal((twins[0].Id, twins[0].Run), (repeat.Id, repeat.Run));
        Assert.Equal(2, await server.CountAsync(repeat.ReviewId, "OperationStarted"));
    }

    [Fact]
    public async Task Workers_bound_how_much_is_computed_at_once()
    {
        var (busy, overlaps) = (0, 0);
        study.Probe.OnFit = _ =>
        {
            Interlocked.Add(ref overlaps, Interlocked.Increment(ref busy) - 1);
            Thread.Sleep(2);
            Interlocked.Decrement(ref busy);
        };

        await server.RunAsync(new V1.StartRunRequest { Study = study.Submit(), Workers = 1 });

        Assert.Equal((30, 0), (study.Probe.Fits, overlaps));
    }

    [Fact]
    public async Task A_run_with_more_outputs_than_are_held_in_memory_computes_each_once()
    {
        ToyVariant[] variants = [.. Enumerable.Range(1, 16).Select(i => new ToyVariant($"V{i}", i / 20.0))];
        var large = study with { Replicates = 700, Trials = [study.Trials[0]], Variants = variants };

        var run = await server.RunAsync(large);

        Assert.Equal((700, 700 * 16), (study.Probe.Fits, study.Probe.Projections));
        Assert.Equal(await PlainDigestAsync(large with { ProbeName = "plain" }), run.Run.ResultsDigest);
    }

    private static IEnumerable<string> Counts(IEnumerable<V1.TrialWork> trials) =>
        trials.Select(each => $"{each.Trial} {each.ReplicatesComputed}+{each.ReplicatesReused} {each.RunsComputed}+{each.RunsReused}");
}
