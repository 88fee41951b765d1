using CsCheck;
using Grpc.Core;
using IstPlatform.Client;
using IstPlatform.Ledger;
using IstPlatform.Modelling;
using IstPlatform.Server.Api;
using IstPlatform.Server.Tests.Audit;
using static IstPlatform.Server.Tests.TestServer;

namespace IstPlatform.Server.Tests.Api;

public sealed class ErrorTrailerTests(SharedServer shared)
{
    [Fact]
    public void Any_error_fits_and_keeps_its_reason_and_its_count_of_faults()
    {
        foreach (var (text, count) in Seeded.Draw(Gen.Select(Gen.String[Gen.Char["a %é鯨"], 0, 3000], Gen.Int[1, 200]), 50))
        {
            var faulty = Errors.Faulty([.. Enumerable.Repeat(new Fault("a.csv", 1, text), count)]);
            foreach (var error in new[] { faulty, Errors.Of(LedgerException.Invalid(text, text)) })
            {
                var fitted = ErrorTrailers.Fit(error.GetRpcStatus()!);
                Assert.InRange(ErrorTrailers.SizeOf(fitted), 1, ErrorTrailers.MostBytes);
                Assert.Equal(error.Reason(), fitted.Reason());
                Assert.Equal(count, fitted.GetDetail<V1.StudyFaults>() is { } listed ? listed.Faults.Count + listed.Omitted : count);
            }
        }
    }

    [Fact]
    public async Task A_refusal_that_was_shortened_comes_whole_in_a_plan()
    {
        using var client = shared.Server.ConnectWith(await shared.Server.TokenAsync("editor"));
        var (study, reason) = (AuditCalls.Small(), new string('r', 900));
        var runs = new List<V1.Operation>();
        for (var revision = 1; revision <= 5; revision++)
        {
            var request = new V1.StartRunRequest { Study = (study with { PastCatch = revision }).Submit(reason) };
            runs.Add(await client.WaitAsync(await client.Runs.StartRunAsync(request, cancellationToken: Stop), null, Stop));
        }

        var stale = (study with { PastCatch = 9 }).Submit("mine", runs[0].RevisionEtag);
        var error = await RefusedAsync(ErrorReasons.StaleBase, async () => await client.Runs.StartRunAsync(new() { Study = stale }));
        var plan = await client.Runs.PlanRunAsync(new() { Study = stale, RefusalInPlan = true }, cancellationToken: Stop);

        Assert.Contains(ErrorReasons.Shortened, error.GetRpcStatus()!.GetDetail<Google.Rpc.ErrorInfo>().Metadata.Keys);
        Assert.InRange(error.GetRpcStatus()!.GetDetail<V1.StaleBase>().Revisions.Count, 1, 3);
        Assert.Equal([2, 3, 4, 5], plan.Refusal.GetDetail<V1.StaleBase>().Revisions.Select(revision => revision.Number));
    }
}
