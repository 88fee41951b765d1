using IstPlatform.Grains.Procedures;

namespace IstPlatform.Server.Procedures;

/// <summary>One client's questions. Each is offered again until it has an answer, so a response that is lost loses nothing.</summary>
/// <param name="expire">Called when no call has come for the idle time, since nothing else tells that a client has gone.</param>
internal sealed class PolledSession(ProcedureClient client, TimeSpan idle, Action expire) : IDisposable
{
    private readonly SortedDictionary<long, Query> unanswered = [];
    private readonly ITimer expiry = TimeProvider.System.CreateTimer(_ => expire(), null, idle, Timeout.InfiniteTimeSpan);

    /// <summary>The channel of questions allows one waiter, so calls that overlap share this wait.</summary>
    private Task arrival = Task.CompletedTask;

    public async Task<List<V1.ProcedureQuestion>> ExchangeAsync(
        IEnumerable<V1.ProcedureAnswer> answers, TimeSpan wait, CancellationToken cancellation)
    {
        expiry.Change(idle + wait, Timeout.InfiniteTimeSpan);
        await Take(answers).WaitAsync(wait, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        expiry.Change(idle, Timeout.InfiniteTimeSpan);
        return Oldest();
    }

    public void Dispose()
    {
        expiry.Dispose();
        client.Dispose();
    }

    /// <returns>A task that ends when there is a question.</returns>
    private Task Take(IEnumerable<V1.ProcedureAnswer> answers)
    {
        lock (unanswered)
        {
            foreach (var answer in answers.Where(answer => unanswered.Remove(answer.Id)))
            {
                client.Take(answer.Id, ProcedureMessages.ReplyOf(answer));
            }

            return unanswered.Count > 0 ? Task.CompletedTask
                : arrival.IsCompleted ? arrival = client.Unsent.WaitToReadAsync().AsTask()
                : arrival;
        }
    }

    private List<V1.ProcedureQuestion> Oldest()
    {
        lock (unanswered)
        {
            while (client.Unsent.TryRead(out var next))
            {
                unanswered[next.Id] = next.Query;
            }

            var bytes = 0;
            return
            [
                .. unanswered.TakeWhile(each => (bytes += each.Value.Json.Length) - each.Value.Json.Length < ProcedureMessages.UsualBytes)
                    .Select(each => ProcedureMessages.Of(each.Key, each.Value)),
            ];
        }
    }
}
