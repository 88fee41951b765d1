using IstPlatform.Ledger;
using IstPlatform.Ledger.Audit;
using IstPlatform.Ledger.Bundles;
using IstPlatform.Server.Api;
using IstPlatform.Studies;

namespace IstPlatform.Server.Audit;

/// <summary>Verifies a review and replays its results, by the same steps in a ledger and in a bundle.</summary>
public static class Inspection
{
    private static readonly TimeSpan ReportInterval = TimeSpan.FromMilliseconds(200);

    /// <summary>Needs no database and no server. The request's <c>review</c> is not read.</summary>
    /// <exception cref="Grpc.Core.RpcException">The file is no bundle, is too large or has a newer format; or the request is
    /// faulty.</exception>
    public static async Task<V1.Verification> OfBundleAsync(
        Stream file, V1.VerifyReviewRequest request, IStudyReader reader, CancellationToken cancellation,
        Action<V1.AuditUpdate>? onProgress = null)
    {
        try
        {
            using var bundle = request.ExpectedGrants.Length == 0
                ? Bundle.Open(file)
                : throw LedgerException.Invalid("expected_grants", "a bundle holds no grants; verify the review in its ledger");
            var workers = request.Workers > 0 ? request.Workers : Environment.ProcessorCount;
            return await FollowAsync(
                progress => OfAsync(bundle, request, reader, workers, isGuest: false, progress, cancellation),
                async update => onProgress?.Invoke(update));
        }
        catch (LedgerException error)
        {
            return error.Error == LedgerError.Damaged ? new V1.Verification { Problems = { error.Message } } : throw Errors.Of(error);
        }
    }

    /// <summary>Does some work, and reports its progress several times a second.</summary>
    internal static async Task<T> FollowAsync<T>(Func<AuditProgress, Task<T>> start, Func<V1.AuditUpdate, Task> report)
    {
        var progress = new AuditProgress();
        var work = Task.Run(() => start(progress));
        while (await Task.WhenAny(work, Task.Delay(ReportInterval)) != work)
        {
            var (subject, done, total) = progress.Now;

            // A caller who has gone also cancels the work, which must end before the call does.
            await report(new V1.AuditUpdate { Subject = subject, Done = done, Total = total, Replicates = progress.Replicates })
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        return await work;
    }

    internal static async Task<V1.Verification> OfAsync(
        ReviewSnapshot snapshot, V1.VerifyReviewRequest request, IStudyReader reader, int workers, bool isGuest,
        AuditProgress progress, CancellationToken cancellation)
    {
        if (request.ReplayCount < 0)
        {
            throw LedgerException.Invalid("replay_count", "the number of results to replay must not be negative");
        }

        var leave = AuditMessages.LeaveOf(request.Leave, isGuest);
        var verified = await Verifier.VerifyAsync(
            snapshot, Expectations.Parse(request.ExpectedSeal, request.ExpectedKeyIds), cancellation, progress);
        var audited = new AuditedReview(snapshot, verified.Review, reader);
        var caveats = new List<string>();
        if (verified.IsIntact && request.ReplayAll)
        {
            var changes = await ChangeCheck.RunAsync(audited, Release.Version, cancellation);
            var advice = await AdviceCheck.RunAsync(audited, reader.Models, cancellation);
            verified.Problems.AddRange([.. changes.Problems, .. advice.Problems]);
            caveats.AddRange([.. changes.Caveats, .. advice.Caveats]);
        }

        var replayer = new Replayer(audited, leave, workers) { Progress = progress };
        var isReplayed = verified.IsIntact && (request.ReplayAll || request.ReplayCount > 0);
        var replays = isReplayed ? await replayer.ReplaySealedAsync(request.ReplayAll ? null : request.ReplayCount, cancellation) : [];
        if (isReplayed && replays.Count == 0)
        {
            verified.Problems.Add("there is no sealed result to replay: no run has ended, or the history was cut off");
        }

        return AuditMessages.Of(snapshot.Review, verified, replays, caveats);
    }
}
