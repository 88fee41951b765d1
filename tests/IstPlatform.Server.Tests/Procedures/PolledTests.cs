using IstPlatform.Client;
using IstPlatform.Procedures;
using IstPlatform.Server.Procedures;
using IstPlatform.Server.Tests.Access;
using IstPlatform.Server.Tests.Audit;
using IstPlatform.Server.Tests.Toy;
using static IstPlatform.Server.Tests.TestServer;

namespace IstPlatform.Server.Tests.Procedures;

/// <summary>A procedure's questions, fetched and answered by single calls.</summary>
public sealed class PolledTests(SharedServer shared)
{
    private readonly TestServer server = shared.Server;
    private readonly ToyStudy study = new() { Trials = [new("T1", 100)], Variants = [new("Mine", 0.5, Outside: true)] };

    private string Code => PondConsulted.CodeOf(study.ProbeName).Identity().ToString();

    [Fact]
    public async Task A_client_of_JSON_that_answers_one_question_at_a_time_and_repeats_its_calls_gets_the_right_results()
    {
        var token = await server.TokenAsync($"{Guid.NewGuid()}");
        using var http = new Browser(server, token);
        using var client = server.ConnectWith(token);
        var request = new V1.ExchangeQuestionsRequest { Session = (await PostAsync(new() { CodeDigests = { Code } })).Session };
        var run = await client.Runs.StartRunAsync(new() { Study = (study with { Replicates = 3 }).Submit() }, cancellationToken: Stop);

        for (var left = 3 * (3 + 1); left > 0; left--)
        {
            await PostAsync(request);
            var question = (await PostAsync(new(request) { WaitSeconds = 30 })).Questions[0];
            request.Answers.Clear();
            request.Answers.Add(new V1.ProcedureAnswer(Answerer.ByRate(JsonLines.ReadQuestion(question.Json.Span))) { Id = question.Id });
        }

        await PostAsync(new(request) { Close = true });

        Assert.Equal(V1.OperationState.Succeeded, (await client.WaitAsync(run, cancellationToken: Stop)).State);
        Assert.Equal(0.125, (await server.DepletionAsync(study, "Mine")).Median.Value, 1e-12);
        await RefusedAsync(ErrorReasons.NotFound, () => ExchangeAsync(client, request));

        async Task<V1.ExchangeQuestionsResponse> PostAsync(V1.ExchangeQuestionsRequest body) =>
            V1.ExchangeQuestionsResponse.Parser.ParseJson((await http.PostJsonAsync("/v1/questions", body.ToString())).Text);
    }

    [Fact]
    public async Task A_client_that_stops_calling_fails_its_run()
    {
        await ExchangeAsync(server.Client, new() { CodeDigests = { Code }, IdleSeconds = 1 });

        var ended = await server.WaitAsync(await server.StartAsync(study));

        Assert.Contains("no client is connected", ended.FailedAttempts.Single().Error);
    }

    [Fact]
    public async Task A_session_is_its_callers_alone_and_a_caller_may_have_only_so_many()
    {
        using var client = server.ConnectWith(await server.TokenAsync($"{Guid.NewGuid()}"));
        var open = new V1.ExchangeQuestionsRequest { CodeDigests = { Code } };
        var all = await Task.WhenAll(Enumerable.Range(0, PolledSessions.MostForOneCaller).Select(_ => ExchangeAsync(client, open)));
        var close = new V1.ExchangeQuestionsRequest { Session = all[0].Session, Close = true };

        await RefusedAsync(ErrorReasons.NotFound, () => ExchangeAsync(server.Client, close));
        await RefusedAsync(ErrorReasons.LimitExceeded, () => ExchangeAsync(client, open));
        await ExchangeAsync(client, close);
        Assert.NotEmpty((await ExchangeAsync(client, open)).Session);
    }

    [Theory]
    [InlineData("""{"codeDigests": ["abc"]}""")]
    [InlineData("""{"codeDigests": ["CODE"], "idleSeconds": -1}""")]
    [InlineData("""{"codeDigests": ["CODE"], "waitSeconds": "NaN"}""")]
    [InlineData("""{"codeDigests": ["CODE"], "answers": [{"id": 1}]}""")]
    public Task A_faulty_request_is_refused(string json) => RefusedAsync(
        ErrorReasons.InvalidField,
        () => ExchangeAsync(server.Client, V1.ExchangeQuestionsRequest.Parser.ParseJson(json.Replace("CODE", Code))));

    private static async Task<V1.ExchangeQuestionsResponse> ExchangeAsync(IstClient client, V1.ExchangeQuestionsRequest request) =>
        await client.Procedures.ExchangeQuestionsAsync(request, cancellationToken: Stop);
}
