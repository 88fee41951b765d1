using System.Globalization;
using System.Text.Json;
using IstPlatform.Grains.Scheduling;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Outside;
using IstPlatform.Modelling.Results;
using IstPlatform.Procedures;

namespace IstPlatform.Grains.Procedures;

/// <summary>A projected replicate, and the decisions from outside that it rests on.</summary>
internal sealed record DecidedReplicate(int Replicate, Projected Projected, Decision[] Decisions);

/// <summary>
/// One try at one run, as far as outside procedures go. Their first failure ends every replicate that still depends on them.
/// </summary>
/// <param name="send">Gives null if nobody answers for the code.</param>
internal sealed class ProcedureSession(
    string actor, Func<Query, Task<Reply?>> send, OperationQueue queue, CancellationToken cancellation) : IDisposable
{
    /// <summary>
    /// Enough to hide the way to the client and back; few enough that replicates finish, and are recorded, as the run goes on.
    /// </summary>
    private const int MostAtOnce = 32;

    private readonly string attempt = Guid.NewGuid().ToString("N");
    private readonly SemaphoreSlim seats = new(MostAtOnce);
    private readonly CancellationTokenSource ended = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
    private DecisionException? failure;

    private WorkerAwaiter Worker => new(queue);

    /// <param name="group">The replicates to project together. Only one that is alone may ask an outside procedure.</param>
    public async ValueTask<DecidedReplicate[]> ProjectAsync(Projection projection, int[] group, IOutputs upstream)
    {
        var questions = new ReplicateQuestions(this, upstream);
        try
        {
            var projected = await projection.OutputsAsync(group, group.Length == 1 ? questions : upstream);
            if (questions.Sample is { } sample)
            {
                await SpotCheckAsync(sample.PendingQuestion, sample.Answer);
            }

            return [.. group.Select((replicate, i) => new DecidedReplicate(replicate, projected[i], [.. questions.Made]))];
        }
        catch (OperationCanceledException) when (failure is not null)
        {
            throw failure;
        }
        finally
        {
            if (questions.IsSeated)
            {
                seats.Release();
            }
        }
    }

    /// <summary>Replicates may still be waiting for an answer, so the semaphore is left to the collector.</summary>
    public void Dispose()
    {
        ended.Cancel();
        ended.Dispose();
    }

    private static string Spell(Answer answer) =>
        string.Join(", ", answer.Limits.Select(limit => (limit == 0 ? 0 : limit).ToString(CultureInfo.InvariantCulture)));

    private Task TakeSeatAsync() => seats.WaitAsync(ended.Token);

    /// <summary>Asks again once the replicate is over, by when a procedure with a memory of its own has seen other questions.</summary>
    private async Task SpotCheckAsync(PendingQuestion enquiry, Answer first)
    {
        var second = await AskAsync(enquiry);
        var difference = Spell(first) != Spell(second) ? $"first {Spell(first)}, then {Spell(second)}"
            : !HaveSameState(first, second) ? "the states differ"
            : null;
        if (difference is not null)
        {
            throw Fail(enquiry, $"the procedure answered the same question in two ways ({difference}). "
                + "Draw random numbers from the question's seed, and remember things only in the state");
        }

        static bool HaveSameState(Answer a, Answer b) =>
            a.State is { } one && b.State is { } other ? JsonElement.DeepEquals(one, other) : a.State is null && b.State is null;
    }

    private async Task<Answer> AskAsync(PendingQuestion enquiry)
    {
        ended.Token.ThrowIfCancellationRequested();
        var reply = await send(new Query(actor, enquiry.Code, attempt, enquiry.Areas, enquiry.Line)).WaitAsync(ended.Token)
            ?? throw Fail(enquiry, "no client is connected that answers for this procedure; a server never starts one, "
                + "so `ist run` must go on running on the machine that has its files");
        if (reply.Failure.Length > 0)
        {
            throw Fail(enquiry, reply.Failure);
        }

        try
        {
            var answer = new Answer(reply.Limits) { State = reply.State.Length == 0 ? null : JsonLines.ReadState(reply.State) };
            return JsonLines.Checked(answer, enquiry.Areas);
        }
        catch (FormatException error)
        {
            throw Fail(enquiry, $"the answer is not valid: {error.Message}");
        }
    }

    private DecisionException Fail(PendingQuestion enquiry, string cause)
    {
        if (Interlocked.CompareExchange(ref failure, enquiry.Failure(cause), null) is null)
        {
            ended.Cancel();
        }

        return failure;
    }

    /// <summary>What one replicate sees: its upstream outputs, and the way to ask.</summary>
    private sealed class ReplicateQuestions(ProcedureSession session, IOutputs upstream) : IOutputs, IDecisionSource
    {
        public IDecisionSource Decisions => this;

        public bool IsSeated { get; private set; }

        public List<Decision> Made { get; } = [];

        /// <summary>The question with the least hash, which is any of them with equal chance.</summary>
        public (PendingQuestion PendingQuestion, Answer Answer)? Sample { get; private set; }

        public async ValueTask<Answer> DecideAsync(PendingQuestion enquiry)
        {
            if (!IsSeated)
            {
                await session.TakeSeatAsync();
                IsSeated = true;
            }

            var answer = await session.AskAsync(enquiry);
            Made.Add(new Decision(enquiry.Hunt, enquiry.Year, enquiry.Hash, [.. answer.Limits]));
            if (Sample is not { } sample || enquiry.Hash.ToBytes().AsSpan().SequenceCompareTo(sample.PendingQuestion.Hash.ToBytes()) < 0)
            {
                Sample = (enquiry, answer);
            }

            await session.Worker;

            // The record holds -0 as 0, and a replay must see what the run saw.
            return answer with { Limits = [.. answer.Limits.Select(limit => limit == 0 ? 0 : limit)] };
        }

        public Fit? Find(Conditioning conditioning, int replicate) => upstream.Find(conditioning, replicate);

        public Projected? Find(Projection projection, int replicate) => upstream.Find(projection, replicate);

        public object? FindOutput(Step step) => upstream.FindOutput(step);
    }
}
