using Google.Protobuf;
using Grpc.Core;
using IstPlatform.Grains.Procedures;
using IstPlatform.Ledger;
using IstPlatform.Modelling.Computations;
using IstPlatform.Server.Api;

namespace IstPlatform.Server.Procedures;

/// <summary>A caller gets only the questions of operations that the same caller started, so no review needs looking up.</summary>
internal sealed class ProcedureApi(ProcedureClients clients) : V1.ProcedureService.ProcedureServiceBase
{
    private const int MostCodes = 1000;
    private const int UsualMessageBytes = 256 << 10;

    public override async Task AnswerQuestions(
        IAsyncStreamReader<V1.AnswerQuestionsRequest> requestStream,
        IServerStreamWriter<V1.AnswerQuestionsResponse> responseStream,
        ServerCallContext context)
    {
        var cancellation = context.CancellationToken;
        var codes = CodesOf(await requestStream.MoveNext(cancellation) ? requestStream.Current : new());
        var client = clients.Open(context.Caller().Name, codes);
        var sending = SendAsync(client, responseStream, cancellation);
        using (client)
        {
            await foreach (var request in requestStream.ReadAllAsync(cancellation))
            {
                foreach (var answer in request.Answers)
                {
                    client.Take(answer.Id, new Reply([.. answer.Limits], answer.State, answer.Failure));
                }
            }
        }

        await sending;
    }

    private static Digest[] CodesOf(V1.AnswerQuestionsRequest first) =>
        first.CodeDigests.Count is > 0 and <= MostCodes
            && first.CodeDigests.All(code => code.Length == 2 * Digest.Size && code.All(char.IsAsciiHexDigit))
            ? [.. first.CodeDigests.Select(Digest.Parse)]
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
            for (var bytes = 0; bytes < UsualMessageBytes && client.Unsent.TryRead(out var next); bytes += next.Query.Json.Length)
            {
                response.Questions.Add(new V1.ProcedureQuestion
                {
                    Id = next.Id,
                    CodeDigest = next.Query.Code.ToString(),
                    Attempt = next.Query.Attempt,
                    Areas = { next.Query.Areas },
                    Json = UnsafeByteOperations.UnsafeWrap(next.Query.Json),
                });
            }

            await stream.WriteAsync(response, cancellation);
        }
    }
}
