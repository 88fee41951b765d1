using System.Collections.Concurrent;
using Grpc.Core;
using IstPlatform.Client;
using IstPlatform.Procedures;
using IstPlatform.Server.Tests.Toy;

namespace IstPlatform.Server.Tests.Procedures;

/// <summary>A client that answers for a toy study's procedure through the API alone.</summary>
internal sealed class Answerer(AsyncDuplexStreamingCall<V1.AnswerQuestionsRequest, V1.AnswerQuestionsResponse> call) : IDisposable
{
    public ConcurrentQueue<Question> Asked { get; } = new();

    /// <summary>Takes the share <c>rate</c> of the fish, so that final depletion is (1 - rate)^3.</summary>
    public static V1.ProcedureAnswer ByRate(Question question) =>
        new() { Limits = { question.Setting("rate", 0) * question.Surveys[0].Estimate } };

    /// <param name="decide">Gives null to leave a question unanswered.</param>
    public static async Task<Answerer> StartAsync(IstClient client, ToyStudy study, Func<Question, V1.ProcedureAnswer?> decide)
    {
        var call = client.Procedures.AnswerQuestions();
        await call.RequestStream.WriteAsync(new() { CodeDigests = { PondConsulted.CodeOf(study.ProbeName).Identity().ToString() } });
        Assert.True(await call.ResponseStream.MoveNext());
        var answerer = new Answerer(call);
        _ = answerer.AnswerAsync(decide);
        return answerer;
    }

    public void Dispose() => call.Dispose();

    private async Task AnswerAsync(Func<Question, V1.ProcedureAnswer?> decide)
    {
        await foreach (var response in call.ResponseStream.ReadAllAsync())
        {
            foreach (var sent in response.Questions)
            {
                var question = JsonLines.ReadQuestion(sent.Json.Span);
                Asked.Enqueue(question);
                if (decide(question) is { } answer)
                {
                    await call.RequestStream.WriteAsync(new() { Answers = { new V1.ProcedureAnswer(answer) { Id = sent.Id } } });
                }
            }
        }
    }
}
