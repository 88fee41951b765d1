using IstPlatform.Client;
using IstPlatform.Ledger.Events;
using IstPlatform.Ledger.Reviews;
using IstPlatform.Ledger.Seals;
using IstPlatform.Server.Tests.Toy;
using Npgsql;
using static IstPlatform.Server.Tests.Audit.AuditCalls;
using static IstPlatform.Server.Tests.TestServer;

namespace IstPlatform.Server.Tests.Audit;

/// <summary>The database's owner switches its protection off and alters a review, whose own stream has these events.</summary>
/// <remarks>
/// 1 ReviewOpened, 2 RevisionRecorded, 3 OperationStarted, 4 OperationEnded, 5 RevisionSealed, 6 SealSigned,
/// 7 RevisionAdopted, 8 RevisionSealed, 9 SealSigned.
/// </remarks>
public sealed class TamperTests(PrivateServer fixture) : IClassFixture<PrivateServer>, IAsyncLifetime
{
    private const string Own = "stream_id = 'ID/review'";
    private const string FirstFit = "(select min(id) from ist.mt_streams where id like 'ID/replicate/%')";
    private const string FirstRun = "(select min(id) from ist.mt_streams where id like 'ID/run/%')";
    private const string EditReason =
        """update ist.mt_events set bdata = replace(encode(bdata, 'escape'), '"reason":"', '"reason":"x')::bytea""";

    private readonly TestServer server = fixture.Server;
    private readonly ToyStudy study = Small();
    private string id = "";
    private string seal = "";

    public async ValueTask InitializeAsync()
    {
        id = (await server.RunAsync(study)).ReviewId;
        await server.Client.Reviews.RecordActAsync(new() { Review = id, Act = new() { AdoptRevision = new(), Reason = "agreed" } });
        seal = (await server.ReviewAsync(id)).Seal.Code;
        Assert.Empty((await server.VerifyAsync(id, seal)).Problems);
    }

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;

    [Fact]
    public async Task The_database_refuses_updates_and_deletes()
    {
        string[] changes =
        [
            "update ist.mt_events set bdata = ''", "delete from ist.mt_events", "truncate ist.mt_events", "delete from ist.mt_streams",
            "update ist.artifacts set size = 0", "delete from ist.artifacts", "truncate ist.artifacts",
        ];
        foreach (var change in changes)
        {
            Assert.Contains("append-only", (await Assert.ThrowsAsync<PostgresException>(() => server.QueryAsync<int>(change))).Message);
        }
    }

    [Theory]
    [InlineData($"{EditReason} where {Own} and version = 2", @"^event 2 \(RevisionRecorded\) of stream review was edited")]
    [InlineData($"{EditReason} where stream_id = {FirstFit}", @"^event 1 \(ReplicateConditioned\) of stream replicate/\w+ was edited")]
    [InlineData($"{EditReason} where {Own} and version = 9", @"^event 9 \(SealSigned\) of stream review was edited")]
    [InlineData($"update ist.mt_events set bdata = '{{' where {Own} and version = 3", "^event 3 of stream review was edited")]
    [InlineData($"update ist.mt_events set type = 'AttemptFailed' where {Own} and version = 3", "^event 3 .* was edited: its row")]
    [InlineData($"delete from ist.mt_events where {Own} and version = 3", "^event 3 of stream review was removed")]
    [InlineData($"delete from ist.mt_events where stream_id = {FirstRun} and version = 1", @"^event 1 of stream run/\w+ was removed")]
    [InlineData(
        $"update ist.mt_events set version = -version where {Own} and version in (3, 4);"
        + $"update ist.mt_events set version = 7 + version where {Own} and version < 0",
        "^event 3 of stream review was reordered")]
    [InlineData($"delete from ist.mt_events where {Own} and version > 6", "^event 7 of stream review is missing: the stream was cut off")]
    [InlineData(
        $"delete from ist.mt_events where {Own} and version > 7; update ist.mt_streams set version = 7 where id = 'ID/review'",
        @"^event 7 \(RevisionAdopted\) of stream review lacks the seal")]
    [InlineData(
        $"delete from ist.mt_events where stream_id = {FirstRun} and version = 2; "
        + $"update ist.mt_streams set version = 1 where id = {FirstRun}",
        @"^event 2 of stream run/\w+ is missing: the stream was cut off, and seal 1 covers 2")]
    [InlineData($"delete from ist.mt_streams where id = {FirstFit}", @"^event 1 of stream replicate/\w+ is missing")]
    [InlineData(
        "update ist.artifacts set brotli = set_byte(brotli, 9, get_byte(brotli, 9) # 1) where review = 'ID' and size > 100",
        @"^artifact \w{64} has been altered; event 2 \(RevisionRecorded\)")]
    [InlineData("delete from ist.artifacts where review = 'ID' and size = 7", @"^artifact \w{64} is missing; event 2")]
    [InlineData($"{EditReason} where ({Own} and version = 7) or stream_id = {FirstFit}", "^event 1 .* of stream replicate/")]
    public async Task Verify_names_the_first_alteration(string sql, string first)
    {
        await TamperAsync(sql);

        var found = await server.VerifyAsync(study.Name);

        Assert.False(found.Intact);
        Assert.Matches(first, found.Problems[0]);
        await RefusedAsync(ErrorReasons.LedgerDamaged, () => server.ExportAsync(id));
    }

    [Fact]
    public async Task An_event_inserted_in_the_middle_is_found()
    {
        var events = await server.EventsAsync($"{id}/review");
        var forged = RecordedEvent.Create(events[2].Stream, events[2].Hash, events[3].Stamp, new ReconditioningRequired(1, ["T1"]));

        await server.ReplaceAsync([.. events[..3], forged, .. events[3..]]);

        Assert.Matches("^event 4 .* of stream review was inserted", (await server.VerifyAsync(id)).Problems[0]);
    }

    [Theory]
    [InlineData(null, "its operation has been sealed without it")]
    [InlineData("0123456789abcdef", "comes from no operation")]
    public async Task A_well_chained_event_inserted_at_the_end_of_a_stream_is_found(string? cause, string said)
    {
        var events = await server.EventsAsync((await server.QueryAsync<string>($"select {FirstFit}".Replace("ID", id)))[0]);
        var by = events[0].Stamp.By;
        var stamp = events[0].Stamp with { Version = 2, By = by with { Cause = cause ?? by.Cause } };

        await server.ReplaceAsync([events[0], RecordedEvent.Create(events[0].Stream, events[0].Hash, stamp, events[0].Data)]);

        Assert.Contains(said, (await server.VerifyAsync(id)).Problems.Single());
    }

    [Fact]
    public async Task Only_the_expected_seal_shows_a_history_cut_back_to_an_earlier_seal()
    {
        await server.ReplaceAsync((await server.EventsAsync($"{id}/review"))[..6]);

        Assert.True((await server.VerifyAsync(id)).Intact);
        Assert.Contains("does not hold seal", (await server.VerifyAsync(id, seal)).Problems.Single());
    }

    [Fact]
    public async Task The_expected_seal_or_key_shows_a_history_rewritten_from_the_start()
    {
        var honestKey = (await server.VerifyAsync(id)).KeyIds.Single();
        using var folder = new TemporaryFolder();
        using var key = SigningKey.Open(folder.Path);
        var forged = new List<RecordedEvent>();
        foreach (var recorded in await server.EventsAsync($"{id}/review"))
        {
            var data = recorded.Data switch
            {
                RevisionSealed old => old with
                {
                    PublicKey = key.PublicKey,
                    PreviousSeal = forged.FindLast(each => each.Data is RevisionSealed)?.Hash,
                },
                SealSigned => new SealSigned(key.Sign(forged[^1].Bytes)),
                var other => other,
            };
            var stamp = recorded.Stamp with { By = recorded.Stamp.By with { Actor = "somebody else" } };
            forged.Add(RecordedEvent.Create(recorded.Stream, forged.LastOrDefault()?.Hash, stamp, data));
        }

        await server.ReplaceAsync(forged);
        await TamperAsync("update ist.reviews set owner = 'somebody else' where id = 'ID'");

        Assert.True((await server.VerifyAsync(id)).Intact);
        Assert.Contains("does not hold seal", (await server.VerifyAsync(id, seal)).Problems.Single());
        var byKey = await server.Client.Audit.VerifyReviewAsync(
            new() { Review = id, ExpectedKeyIds = { honestKey } }, cancellationToken: Stop);
        Assert.Contains("not one of those expected", byKey.Problems.Single());
    }

    [Fact]
    public async Task A_wrong_signature_is_found()
    {
        var events = await server.EventsAsync($"{id}/review");

        await server.ReplaceAsync(
            [.. events[..8], RecordedEvent.Create(events[8].Stream, events[7].Hash, events[8].Stamp, events[5].Data)]);

        Assert.Contains("is not a signature of seal 2", (await server.VerifyAsync(id)).Problems.Single());
    }

    [Fact]
    public async Task An_event_of_a_newer_format_is_refused()
    {
        await TamperAsync(
            $"""update ist.mt_events set bdata = replace(encode(bdata, 'escape'), '"format":1', '"format":2')::bytea where {Own}""");

        Assert.Contains("use a later release", (await RefusedAsync(ErrorReasons.NewerFormat, () => server.VerifyAsync(id))).Status.Detail);
    }

    private Task<List<int>> TamperAsync(string sql) => server.TamperAsync(sql.Replace("'ID", $"'{id}", StringComparison.Ordinal));
}
