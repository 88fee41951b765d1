using System.Collections.Concurrent;
using System.Threading.Channels;
using Grpc.Core;
using IstPlatform.Client.V1;
using IstPlatform.Procedures;
using Call =
    Grpc.Core.AsyncDuplexStreamingCall<IstPlatform.Client.V1.AnswerQuestionsRequest, IstPlatform.Client.V1.AnswerQuestionsResponse>;

namespace IstPlatform.Cli.Procedures;

/// <summary>
/// Answers a server's questions with code on this machine, until it is disposed of. It runs no code but that which it was given.
/// </summary>
internal sealed class ProcedureAnswerer : IAsyncDisposable
{
    private const int MostAnswersAtOnce = 64;
    private static readonly TimeSpan RetryInterval = TimeSpan.FromMilliseconds(500);

    private readonly Channel<(ProcedureQuestion Question, ChannelWriter<ProcedureAnswer> Answers)> questions =
        Channel.CreateUnbounded<(ProcedureQuestion, ChannelWriter<ProcedureAnswer>)>();

    /// <summary>
    /// An attempt's other questions are not put once it has failed, since each might take the whole time allowed.
    /// That holds for one connection: if the failure is lost with it, the server asks again on the next, and waits for an answer.
    /// </summary>
    private readonly ConcurrentDictionary<(ChannelWriter<ProcedureAnswer> Connection, string Attempt), bool> failed = new();
    private readonly ProcedureService.ProcedureServiceClient client;
    private readonly Dictionary<string, LocalCode> codes;
    private readonly CancellationTokenSource stop;
    private Task running = Task.CompletedTask;

    private ProcedureAnswerer(ProcedureService.ProcedureServiceClient client, IEnumerable<LocalCode> codes, CancellationToken cancellation)
    {
        (this.client, this.codes) = (client, codes.ToDictionary(each => each.Code.Identity().ToString()));
        stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
    }

    /// <summary>Returns once the server has taken the offer. No code starts before it has a question.</summary>
    public static async Task<ProcedureAnswerer> StartAsync(
        ProcedureService.ProcedureServiceClient client, IEnumerable<LocalCode> codes, int workers, CancellationToken cancellation)
    {
        var answering = new ProcedureAnswerer(client, codes, cancellation);
        var call = await answering.OfferAsync();
        answering.running = Task.WhenAll([answering.ListenAsync(call), .. Enumerable.Range(0, workers).Select(_ => answering.WorkAsync())]);
        return answering;
    }

    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        await running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        stop.Dispose();
    }

    private static async Task SendAsync(ChannelReader<ProcedureAnswer> answers, Call call)
    {
        while (await answers.WaitToReadAsync())
        {
            var request = new AnswerQuestionsRequest();
            while (request.Answers.Count < MostAnswersAtOnce && answers.TryRead(out var answer))
            {
                request.Answers.Add(answer);
            }

            await call.RequestStream.WriteAsync(request);
        }
    }

    private async Task<Call> OfferAsync()
    {
        var call = client.AnswerQuestions(cancellationToken: stop.Token);

        // If the call is refused, it is the response that says why.
        await call.RequestStream.WriteAsync(new() { CodeDigests = { codes.Keys } }).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await call.ResponseStream.MoveNext(stop.Token);
        return call;
    }

    /// <summary>A dropped connection is made again, since another silo may take the run over.</summary>
    private async Task ListenAsync(Call? call)
    {
        for (; ; await Task.Delay(RetryInterval, stop.Token))
        {
            var answers = Channel.CreateUnbounded<ProcedureAnswer>();
            try
            {
                call ??= await OfferAsync();
                _ = SendAsync(answers.Reader, call);
                await foreach (var response in call.ResponseStream.ReadAllAsync(stop.Token))
                {
                    foreach (var question in response.Questions)
                    {
                        questions.Writer.TryWrite((question, answers.Writer));
                    }
                }
            }
            catch (RpcException)
            {
                // Whoever follows the operation reports a server that stays away.
            }
            finally
            {
                answers.Writer.Complete();
                call?.Dispose();
                call = null;
            }
        }
    }

    private async Task WorkAsync()
    {
        var runners = new Dictionary<string, Runner>();
        try
        {
            await foreach (var (question, answers) in questions.Reader.ReadAllAsync(stop.Token))
            {
                if (!failed.ContainsKey((answers, question.Attempt)))
                {
                    var answer = await AnswerAsync(question, runners);
                    if (answer.Failure.Length > 0)
                    {
                        failed[(answers, question.Attempt)] = true;
                    }

                    // Ctrl-C reaches the programs too, and that is no failure of theirs.
                    stop.Token.ThrowIfCancellationRequested();
                    answers.TryWrite(answer);
                }
            }
        }
        finally
        {
            runners.Values.ToList().ForEach(runner => runner.Dispose());
        }
    }

    private async Task<ProcedureAnswer> AnswerAsync(ProcedureQuestion question, Dictionary<string, Runner> runners)
    {
        try
        {
            if (!runners.TryGetValue(question.CodeDigest, out var runner))
            {
                var code = codes.GetValueOrDefault(question.CodeDigest) ?? throw new RunnerException("this client did not offer that code");
                runners[question.CodeDigest] = runner = Runner.For(code);
            }

            var answer = await runner.AskAsync(question.Json.Memory, question.Areas, stop.Token);
            var state = answer.State?.GetRawText() ?? "";
            return state.Length <= JsonLines.MaxAnswerBytes
                ? new ProcedureAnswer { Id = question.Id, Limits = { answer.Limits }, State = state }
                : throw new RunnerException($"the state has more than {JsonLines.MaxAnswerBytes} bytes");
        }
        catch (Exception error) when (!stop.IsCancellationRequested)
        {
            runners.Remove(question.CodeDigest, out var broken);
            broken?.Dispose();
            return new ProcedureAnswer { Id = question.Id, Failure = error.Message.Length > 0 ? error.Message : error.GetType().Name };
        }
    }
}
