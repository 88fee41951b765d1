using Google.Protobuf.Collections;
using Grpc.Core;
using IstPlatform.Grains.Procedures;
using IstPlatform.Ledger;
using IstPlatform.Modelling.Computations;
using IstPlatform.Server.Api;

namespace IstPlatform.Server.Procedures;

/// <summary>A caller gets only the questions of operations that the same caller started, so no review needs looking up.</summary>
internal sealed class ProcedureApi(ProcedureClients clients, PolledSessions sessions) : V1.ProcedureService.ProcedureServiceBase
{
    private const int MostCodes = 1000;
    private const int UsualIdleSeconds = 60;
    private const int MostIdleSeconds = 100_000;
    private const int MostWaitSeconds = 30;

    public override async Task AnswerQuestions(
        IAsyncStreamReader<V1.AnswerQuestionsRequest> requestStream,
        IServerStreamWriter<V1.AnswerQuestionsResponse> responseStream,
        ServerCallContext context)
    {
        var cancellation = context.CancellationToken;
        var codes = CodesOf(await requestStream.MoveNext(cancellation) ? requestStream.Current.CodeDigests : []);
        var client = clients.Open(context.Caller().Name, codes);
        var sending = SendAsync(client, responseStream, cancellation);
        using (client)
        {
            await foreach (var request in requestStream.ReadAllAsync(cancellation))
            {
                foreach (var answer in request.Answers)
                {
                    client.Take(answer.Id, ProcedureMessages.ReplyOf(answer));
                }
            }
        }

        await sending;
    }

    public override async Task<V1.ExchangeQuestionsResponse> ExchangeQuestions(
        V1.ExchangeQuestionsRequest request, ServerCallContext context)
    {
        var actor = context.Caller().Name;
        if (request.WaitSeconds is not (>= 0 and <= MostWaitSeconds))
        {
            throw LedgerException.Invalid("wait_seconds", $"a call may wait for 0 to {MostWaitSeconds} seconds");
        }

        if (request.Session.Length == 0)
        {
            return request is { Answers.Count: 0, Close: false }
                ? new() { Session = sessions.Open(actor, CodesOf(request.CodeDigests), IdleTimeOf(request)) }
                : throw LedgerException.Invalid("session", "answers and 'close' need the session that the first call gave");
        }

        var session = sessions.Get(actor, request.Session);
        var wait = TimeSpan.FromSeconds(request.Close ? 0 : request.WaitSeconds);
        var questions = await session.ExchangeAsync(request.Answers, wait, context.CancellationToken);
        if (request.Close)
        {
            sessions.Close(request.Session);
        }

        return new() { Session = request.Session, Questions = { request.Close ? [] : questions } };
    }

    private static TimeSpan IdleTimeOf(V1.ExchangeQuestionsRequest request) => request.IdleSeconds is >= 0 and <= MostIdleSeconds
        ? TimeSpan.FromSeconds(request.IdleSeconds == 0 ? UsualIdleSeconds : request.IdleSeconds)
        : throw LedgerException.Invalid("idle_seconds", $"a session may be idle for 1 to {MostIdleSeconds} seconds");

    private static Digest[] CodesOf(RepeatedField<string> codes) =>
        codes.Count is > 0 and <= MostCodes && codes.All(code => code.Length == 2 * Digest.Size && code.All(char.IsAsciiHexDigit))
            ? [.. codes.Select(Digest.Parse)]
            : throw LedgerException.Invalid(
                "code_digests", $"the first request must name 1 to {MostCodes} codes, each by 64 hexadecimal digits");

    /// <summary>Confirms the offer, then sends in one message whatever has been asked while the last was on its way.</summary>
    private static async Task SendAsync(
        ProcedureClient client, IServerStreamWriter<V1.AnswerQuestionsResponse> stream, CancellationToken cancellation)
    {
        await stream.WriteAsync(new V1.AnswerQuestionsResponse(), cancellation);
        while (await client.Unsent.WaitToReadAsync(cancellation))
        {
            var response = new V1.AnswerQuestionsResponse();
            for (var bytes = 0; bytes < ProcedureMessages.UsualBytes && client.Unsent.TryRead(out var next);)
            {
                response.Questions.Add(ProcedureMessages.Of(next.Id, next.Query));
                bytes += next.Query.Json.Length;
            }

            await stream.WriteAsync(response, cancellation);
        }
    }
}
