using System.Text;
using IstPlatform.Client;
using IstPlatform.Ledger.Events;
using IstPlatform.Ledger.Reviews;
using IstPlatform.Ledger.Storage;
using IstPlatform.Modelling;
using IstPlatform.Server.Tests.Toy;
using IstPlatform.Studies.Changes;
using Microsoft.Extensions.DependencyInjection;
using static IstPlatform.Server.Tests.Audit.AuditCalls;
using static IstPlatform.Server.Tests.TestServer;

namespace IstPlatform.Server.Tests.Audit;

/// <summary>Somebody with no key adds a well-chained event after the last seal.</summary>
public sealed class ForgedTailTests(PrivateServer fixture) : IClassFixture<PrivateServer>, IAsyncLifetime
{
    private readonly TestServer server = fixture.Server;
    private readonly ToyStudy study = Small();
    private V1.Operation run = null!;
    private byte[] bundle = [];
    private List<RecordedEvent> own = [];

    public async ValueTask InitializeAsync()
    {
        run = await server.RunAsync(study);
        bundle = await server.ExportAsync(run.ReviewId);
        const string Events = "select bdata from ist.mt_events where stream_id = $1 order by version";
        own = (await server.QueryAsync<byte[]>(Events, Streams.Review(run.ReviewId))).ConvertAll(RecordedEvent.Parse);
    }

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;

    [Fact]
    public async Task A_revision_that_brings_results_fails_both_verifiers_and_shows_none()
    {
        var added = Following(First<RevisionRecorded>() with { Revision = 2, Outline = First<RevisionSealed>().Manifest });
        var forged = With(added);
        using var folder = new TemporaryFolder();
        await File.WriteAllBytesAsync(folder["forged.zip"], forged, Stop);

        var ours = await InspectAsync(forged, new() { ExpectedSeal = run.Run.Seal.Code });
        var (code, theirs, _) = await NodeProgram.RunAsync("tests/verifier/verify.mjs", [folder["forged.zip"]]);

        Assert.Contains("the outline of revision 2 holds results", ours.Problems.Single());
        Assert.Equal((1, "FAILED: the outline of revision 2 holds results\n"), (code, theirs));
        await RefusedAsync(ErrorReasons.BundleDamaged, () => server.ImportAsync(forged));

        using var store = new EventStore(server.Server.Services.GetRequiredService<LedgerDatabase>());
        await store.CommitAsync([new Append([added], [])]);
        Assert.Empty((await server.ResultsAsync(study)).Runs);
        Assert.Empty((await server.VerdictsAsync(study)).Verdicts);
    }

    [Fact]
    public async Task What_a_seal_covers_cannot_be_added_to()
    {
        LedgerEvent[] additions =
        [
            new CatchSeriesAmended(1, [new Change(Topic.Catch, "past catch", "4", "5", "study.yaml", 1)]),
            new ReconditioningRequired(1, ["T1"]),
            First<OperationEnded>() with { Outcome = Outcome.Failed },
        ];
        foreach (var addition in additions)
        {
            Assert.Contains("could not have been recorded there", (await InspectAsync(With(Following(addition)))).Problems.Single());
        }
    }

    [Fact]
    public async Task A_replay_of_nothing_does_not_pass()
    {
        var files = Unzip(BundleReaderTests.WithEvents(
            bundle, lines => lines.RemoveAll(line => own.Skip(3).Any(each => TextOf(each) == line))));
        var cutOff = Zip(files.ExceptBy(First<RevisionSealed>().Artifacts().Select(hash => $"artifacts/{hash}"), file => file.Key));

        Assert.Empty((await InspectAsync(cutOff)).Problems);
        var replayed = await InspectAsync(cutOff, new() { ReplayAll = true });
        Assert.False(replayed.Intact);
        Assert.Contains("no sealed result to replay", replayed.Problems.Single());
    }

    private static string TextOf(RecordedEvent recorded) => Encoding.ASCII.GetString(recorded.Bytes);

    private T First<T>() => own.Select(each => each.Data).OfType<T>().First();

    private RecordedEvent Following(LedgerEvent data) =>
        RecordedEvent.Create(own[^1].Stream, own[^1].Hash, own[^1].Stamp with { Version = own.Count + 1 }, data);

    private byte[] With(RecordedEvent added) =>
        BundleReaderTests.WithEvents(bundle, lines => lines.Insert(lines.IndexOf(TextOf(own[^1])) + 1, TextOf(added)));
}
