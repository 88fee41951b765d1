using static IstPlatform.Server.Tests.TestServer;

namespace IstPlatform.Server.Tests.Audit;

public sealed class AuditProgressTests(SharedServer shared)
{
    [Fact]
    public async Task A_verification_reports_what_it_has_recomputed_before_it_answers()
    {
        var study = AuditCalls.Small();
        await shared.Server.RunAsync(study);
        var pause = study.Probe.PauseAt((_, _) => true);
        using var watch = shared.Server.Client.Audit.WatchVerification(
            new() { Request = new() { Review = study.Name, ReplayAll = true } }, cancellationToken: Stop);

        // The three fits are done, and the first run is held up.
        var updates = new List<V1.AuditUpdate>();
        while (await watch.ResponseStream.MoveNext(Stop))
        {
            updates.Add(watch.ResponseStream.Current);
            if (updates[^1] is { Subject: "results", Replicates: 3 })
            {
                pause.Release();
            }
        }

        Assert.Equal(updates[^1].Verification.Replays.Count, updates[^2].Total);
        Assert.True(updates[^1].Verification.Intact);
    }
}
