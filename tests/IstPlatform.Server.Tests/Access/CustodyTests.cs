using IstPlatform.Client;
using IstPlatform.Ledger.Custody;
using IstPlatform.Ledger.Events;
using IstPlatform.Ledger.Reviews;
using IstPlatform.Ledger.Seals;
using IstPlatform.Server.Tests.Audit;
using IstPlatform.Server.Tests.Toy;
using static IstPlatform.Server.Tests.TestServer;

namespace IstPlatform.Server.Tests.Access;

/// <summary>The database's owner alters the grants of Ann's review: 1 Bob is a reader, 2 Eve is a steward, 3 Eve is revoked.</summary>
public sealed class CustodyTests(CustodyTests.Served fixture) : IClassFixture<CustodyTests.Served>, IAsyncLifetime
{
    private readonly TestServer server = fixture.Server;
    private readonly ToyStudy study = AuditCalls.Small();
    private V1.Operation run = null!;

    private string Id => run.ReviewId;

    private string Stream => Streams.Custody(Id);

    public async ValueTask InitializeAsync()
    {
        using var ann = await ClientAsync("ann");
        run = Succeeded(await ann.WaitAsync(await ann.Runs.StartRunAsync(new() { Study = study.Submit() }), null, Stop));
        await ann.Reviews.SetRoleAsync(new() { Review = Id, Principal = "bob", Role = V1.Role.Reader, Reason = ",\"signature\":\"x\"" });
        await ann.Reviews.SetRoleAsync(new() { Review = Id, Principal = "eve", Role = V1.Role.Steward });
        await ann.Reviews.SetRoleAsync(new() { Review = Id, Principal = "eve", Revoke = true });
        Assert.True(await server.VerifyAsync(Id) is { Intact: true, Grants: { UnsignedEvents: 0, KeyIds.Count: 1 } });
    }

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;

    [Theory]
    [InlineData("insert into ist.grants values ($1, 'eve', 2)", "gives eve a role that no event grants")]
    [InlineData("update ist.reviews set owner = 'eve' where id = $1", "belongs to ann")]
    [InlineData("update ist.grants set role = 2 where review = $1", "gives bob a role that no event grants")]
    [InlineData("delete from ist.grants where review = $1", "lacks the role that an event grants to bob")]
    public async Task A_query_table_neither_gives_nor_takes_a_role_and_verify_notices_its_change(string sql, string said)
    {
        using IstClient bob = await ClientAsync("bob"), eve = await ClientAsync("eve");
        var result = (await server.DepletionAsync(study)).Id;

        await server.QueryAsync<int>(sql, Id);

        await RefusedAsync(ErrorReasons.NotFound, async () => await eve.Reviews.GetReviewAsync(new() { Review = study.Name }));
        await RefusedAsync(ErrorReasons.NotFound, async () => await eve.Operations.GetOperationAsync(new() { Id = run.Id }));
        await RefusedAsync(ErrorReasons.NotFound, async () => await eve.Audit.ExplainResultAsync(new() { Id = result }));
        Assert.DoesNotContain(Id, $"{await eve.Reviews.ListReviewsAsync(new(), cancellationToken: Stop)}");
        Assert.DoesNotContain(Id, $"{await eve.Operations.ListOperationsAsync(new(), cancellationToken: Stop)}");
        var seen = await bob.Reviews.GetReviewAsync(new() { Review = Id }, cancellationToken: Stop);
        Assert.Equal(("ann", V1.Role.Reader), (seen.Owner, seen.Role));
        Assert.Contains(said, await FirstProblemAsync());
        await server.Client.Admin.RebuildQueryTablesAsync(new(), cancellationToken: Stop);
        Assert.Empty((await server.VerifyAsync(Id)).Problems);
    }

    [Fact]
    public async Task An_inserted_event_is_listed_found_and_can_be_revoked()
    {
        var events = await server.EventsAsync(Stream);
        await server.ReplaceAsync([.. events, .. After(events).Chain([new RoleGranted("eve", Role.Reader)], events[0].Stamp.By, default)]);
        using var eve = await ClientAsync("eve");

        var listed = await eve.Reviews.ListGrantsAsync(new() { Review = Id }, cancellationToken: Stop);
        await server.Client.Reviews.SetRoleAsync(new() { Review = Id, Principal = "eve", Revoke = true }, cancellationToken: Stop);

        Assert.Equal(["bob", "eve"], listed.Grants.Select(grant => grant.Principal));
        await RefusedAsync(ErrorReasons.NotFound, async () => await eve.Reviews.GetReviewAsync(new() { Review = Id }));
        Assert.Matches(@"^event 4 \(RoleGranted\) of stream custody .* no signature", await FirstProblemAsync());
    }

    [Theory]
    [InlineData(true, "its signature does not fit it")]
    [InlineData(false, "it has no signature")]
    public async Task Grants_that_are_written_again_with_a_sound_chain_are_found(bool keepSignature, string said)
    {
        var first = (await server.EventsAsync(Stream))[0];
        var raised = keepSignature ? (RoleGranted)first.Data with { Role = Role.Steward } : new RoleGranted("bob", Role.Steward);

        await server.ReplaceAsync([RecordedEvent.Create(Stream, null, first.Stamp, raised)]);

        Assert.Contains(said, await FirstProblemAsync());
    }

    [Fact]
    public async Task A_removed_revocation_gives_no_role_back()
    {
        using IstClient ann = await ClientAsync("ann"), eve = await ClientAsync("eve");

        await server.TamperAsync($"delete from ist.mt_events where stream_id = '{Stream}' and version = 3");

        await RefusedAsync(ErrorReasons.NotFound, async () => await eve.Reviews.GetReviewAsync(new() { Review = Id }));
        var found = await ann.Audit.VerifyReviewAsync(new() { Review = Id }, cancellationToken: Stop);
        Assert.StartsWith("event 3 of stream custody is missing", found.Problems[0]);
    }

    [Theory]
    [InlineData(true, "event 3 of stream custody is missing, and seal 2 covers it")]
    [InlineData(false, "the grants do not hold code")]
    public async Task Grants_that_are_cut_off_without_a_trace_are_found_by_a_seal_or_by_their_code(bool isSealed, string said)
    {
        var code = (await server.VerifyAsync(Id)).Grants.Code;
        if (isSealed)
        {
            await server.Client.Reviews.RecordActAsync(
                new() { Review = Id, Act = new() { AdoptRevision = new(), Reason = "agreed" } }, cancellationToken: Stop);
        }

        Assert.Null(await FirstProblemAsync(new() { ExpectedGrants = code }));
        await server.ReplaceAsync((await server.EventsAsync(Stream))[..2]);
        await server.Client.Admin.RebuildQueryTablesAsync(new(), cancellationToken: Stop);

        Assert.StartsWith(said, await FirstProblemAsync(new() { ExpectedGrants = isSealed ? "" : code }));
    }

    [Fact]
    public async Task A_grant_under_another_key_is_found_by_the_expected_keys()
    {
        using var folder = new TemporaryFolder();
        using var key = SigningKey.Open(folder.Path);
        var (events, honest) = (await server.EventsAsync(Stream), (await server.VerifyAsync(Id)).KeyIds);

        await server.ReplaceAsync(
            [.. events, .. After(events).ChainSigned([new RoleGranted("eve", Role.Reader)], events[0].Stamp.By, default, key)]);

        Assert.Contains($"with key {SigningKey.IdOf(key.PublicKey)}", await FirstProblemAsync(new() { ExpectedKeyIds = { honest } }));
    }

    [Fact]
    public async Task An_import_starts_a_custody_of_its_own_whose_owner_is_signed()
    {
        await server.Client.Reviews.RecordActAsync(
            new() { Review = Id, Act = new() { AdoptRevision = new(), Reason = "agreed" } }, cancellationToken: Stop);
        await using var other = await StartAsync();
        await other.ImportAsync(await server.ExportAsync(Id));
        V1.VerifyReviewRequest request = new() { Review = Id, ExpectedKeyIds = { (await server.VerifyAsync(Id)).KeyIds } };
        Assert.Empty((await other.Client.Audit.VerifyReviewAsync(request, cancellationToken: Stop)).Problems);
        var import = (await other.EventsAsync(Stream)).Single();

        await other.ReplaceAsync([RecordedEvent.Create(Stream, null, import.Stamp, (ReviewImported)import.Data with { Owner = "eve" })]);

        Assert.StartsWith("event 1 (ReviewImported) of stream custody was edited", (await other.VerifyAsync(Id)).Problems[0]);
    }

    private StreamHistory<CustodyState> After(List<RecordedEvent> events) => new StreamHistory<CustodyState>(Stream).After(events);

    private async Task<IstClient> ClientAsync(string name) => server.ConnectWith(await server.TokenAsync(name));

    private async Task<string?> FirstProblemAsync(V1.VerifyReviewRequest? request = null)
    {
        var found = await server.Client.Audit.VerifyReviewAsync(new(request ?? new()) { Review = Id }, cancellationToken: Stop);
        Assert.Equal(found.Problems.Count == 0, found.Intact);
        return found.Problems.FirstOrDefault();
    }

    public sealed class Served : IAsyncLifetime
    {
        public TestServer Server { get; private set; } = null!;

        public async ValueTask InitializeAsync() => Server = await StartAsync(adjust: options => options with { GrpcPort = 0 });

        public ValueTask DisposeAsync() => Server.DisposeAsync();
    }
}
