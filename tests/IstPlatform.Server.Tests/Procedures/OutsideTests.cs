using System.Text.Json;
using IstPlatform.Client;
using IstPlatform.Engine;
using IstPlatform.Ledger.Audit;
using IstPlatform.Ledger.Storage;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Outside;
using IstPlatform.Modelling.Results;
using IstPlatform.Server.Access;
using IstPlatform.Server.Tests.Toy;
using static IstPlatform.Server.Tests.TestServer;

namespace IstPlatform.Server.Tests.Procedures;

public sealed class OutsideTests(SharedServer shared)
{
    private readonly TestServer server = shared.Server;
    private readonly ToyStudy study = new() { Trials = [new("T1", 100)], Variants = [new("V0", 0), new("Mine", 0.5, Outside: true)] };

    [Fact]
    public async Task Decisions_are_recorded_and_replay_without_the_procedure()
    {
        V1.Operation run;
        using (var answerer = await Answerer.StartAsync(server.Client, study, Answerer.ByRate))
        {
            run = await server.RunAsync(study with { Replicates = 450 });
            Assert.Equal(450 * (3 + 1), answerer.Asked.Count);
        }

        await using var database = new LedgerDatabase(server.Options.ConnectionString);
        var record = new DecisionsOnRecord(new ReviewRecord(new LedgerSource(new LedgerReader(database), run.ReviewId), Stop));
        var pond = new PondFit(study.ProbeName, 1, 100, study.PastCatch, null);
        var replay = new Recomputation { Outputs = { Decisions = record } };
        var summary = await replay.ComputeAsync(new Summary(PondConsulted.At(pond, 0.5), new Selection(pond, 450, 450)), Stop);

        Assert.Equal(0.125, summary.Statistics[0].Median.Value, 1e-12);
        Assert.Equal(await server.CountAsync(run.ReviewId, "DecisionsSupplied"), await BatchesOfAsync(PondConsulted.At(pond, 0.5)));
        var unasked = new Summary(PondConsulted.At(pond, 0.4), new Selection(pond, 1, 1));
        var error = await Assert.ThrowsAsync<DecisionException>(() => replay.ComputeAsync(unasked, Stop));
        Assert.Contains("no decision of the outside procedure is on record", error.Message);

        async Task<long> BatchesOfAsync(Projection projection) => (await server.QueryAsync<long>(
            "select count(*) from ist.mt_events where stream_id like $1 and type = 'ReplicatesProjected'", $"%/run/{projection.Key}"))[0];
    }

    [Fact]
    public async Task State_comes_back_within_a_replicate_and_seeds_are_the_same_under_every_variant()
    {
        var two = study with { Variants = [new("A", 0.5, Outside: true), new("B", 0.2, Outside: true)] };
        using var answerer = await Answerer.StartAsync(server.Client, two, question => new V1.ProcedureAnswer(Answerer.ByRate(question))
        {
            State = JsonSerializer.Serialize(question.Surveys[0].Estimate),
        });

        await server.RunAsync(two);

        Assert.All(answerer.Asked, question => Assert.Equal(
            question.Year == 2000 ? 0 : question.Surveys[0].Estimate / (1 - question.Setting("rate", 0)),
            question.State?.GetDouble() ?? 0, 1e-9));
        var seeds = answerer.Asked.ToLookup(question => question.Setting("rate", 0), question => question.Seed);
        Assert.Equal(30, seeds[0.5].Distinct().Count());
        Assert.Equal(seeds[0.5].ToHashSet(), seeds[0.2].ToHashSet());
    }

    [Theory]
    [InlineData("negative", "year 2001, management unit pond: the answer is not valid: the limit -1 is negative")]
    [InlineData("two", "one limit for each of pond, and gives 2")]
    [InlineData("state", "the state is not JSON")]
    [InlineData("failure", "year 2001, management unit pond: it broke")]
    [InlineData("fickle", "answered the same question in two ways (first ")]
    public async Task A_bad_answer_fails_that_run_alone_and_the_next_run_tries_again(string fault, string expected)
    {
        var calls = 0;
        using (await Answerer.StartAsync(server.Client, study, question => (fault, question.Year) switch
        {
            ("fickle", _) => new() { Limits = { 1e-3 * ++calls } },
            (_, not 2001) => Answerer.ByRate(question),
            ("negative", _) => new() { Limits = { -1 } },
            ("two", _) => new() { Limits = { 1, 2 } },
            ("state", _) => new() { Limits = { 1 }, State = "{" },
            _ => new() { Failure = "it broke" },
        }))
        {
            var failed = await server.WaitAsync(await server.StartAsync(study));

            Assert.Equal(V1.OperationState.Failed, failed.State);
            Assert.Contains(expected, Assert.Single(failed.FailedAttempts).Error);
            Assert.Equal(["V0"], (await server.ResultsAsync(study)).Runs.Select(run => run.Variant));
        }

        using var mended = await Answerer.StartAsync(server.Client, study, Answerer.ByRate);
        Assert.Equal(1, (await server.RunAsync(study)).Run.Trials[0].RunsComputed);
    }

    [Fact]
    public async Task Waiting_for_answers_holds_no_worker_and_a_client_that_leaves_fails_the_run()
    {
        var silent = await Answerer.StartAsync(server.Client, study, _ => null);
        var waiting = await server.StartAsync(study);
        await UntilAsync(() => Task.FromResult(silent.Asked.Count == study.Replicates));

        await server.RunAsync(new ToyStudy());
        silent.Dispose();

        Assert.Contains("a server never starts one", (await server.WaitAsync(waiting)).FailedAttempts.Single().Error);
    }

    [Fact]
    public async Task Cancelling_a_run_that_waits_for_answers_records_no_failure()
    {
        using var silent = await Answerer.StartAsync(server.Client, study, _ => null);
        var waiting = await server.StartAsync(study);
        await UntilAsync(() => Task.FromResult(!silent.Asked.IsEmpty));

        var ended = await server.Client.Operations.CancelOperationAsync(new() { Id = waiting.Id }, cancellationToken: Stop);

        Assert.Equal((V1.OperationState.Cancelled, 0), (ended.State, await server.CountAsync(ended.ReviewId, "AttemptFailed")));
    }

    [Fact]
    public async Task Another_caller_who_offers_the_same_code_gets_no_question()
    {
        using var other = IstClient.ForAddress(
            server.Server.GrpcAddress!, await Tokens.CreateAsync(server.Options.ConnectionString, "another", admin: true, Stop));
        using var answerer = await Answerer.StartAsync(other, study, Answerer.ByRate);

        var ended = await server.WaitAsync(await server.StartAsync(study));

        Assert.Equal(V1.OperationState.Failed, ended.State);
        Assert.Empty(answerer.Asked);
    }

    [Fact]
    public async Task A_setting_can_be_tuned()
    {
        using var answerer = await Answerer.StartAsync(server.Client, study, Answerer.ByRate);
        var goal = new V1.TuningGoal { Variant = "Mine", Low = 0.05, High = 0.6, Target = 0.512, Tolerance = 1e-7 };

        var started = await server.Client.Runs.StartTuningAsync(new() { Study = study.Submit(), Goal = goal }, cancellationToken: Stop);

        Assert.Equal(0.2, Succeeded(await server.WaitAsync(started)).Tuning.Tuning.ControlValue, 1e-6);
    }
}
