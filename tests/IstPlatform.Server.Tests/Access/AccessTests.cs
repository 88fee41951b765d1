using System.Net;
using Grpc.Core;
using IstPlatform.Client;
using IstPlatform.Server.Tests.Audit;
using IstPlatform.Server.Tests.Toy;
using static IstPlatform.Server.Tests.TestServer;

namespace IstPlatform.Server.Tests.Access;

public sealed class AccessTests(SharedServer shared)
{
    private readonly TestServer server = shared.Server;
    private readonly ToyStudy study = AuditCalls.Small();
    private readonly string ann = $"ann-{Guid.NewGuid():N}";
    private readonly string bob = $"bob-{Guid.NewGuid():N}";

    [Fact]
    public async Task A_hidden_review_answers_exactly_as_one_that_does_not_exist()
    {
        using IstClient owner = await ClientAsync(ann), stranger = await ClientAsync(bob);
        Func<Task>[] byName =
        [
            async () => await stranger.Reviews.GetReviewAsync(new() { Review = study.Name }),
            async () => await stranger.Reviews.GetReviewAsync(new() { Review = study.Name[..^1] }),
        ];
        var before = await DetailsAsync(byName);
        var plan = await stranger.Runs.PlanRunAsync(new() { Study = study.Submit() }, cancellationToken: Stop);

        var run = await RunAsync(owner);

        Assert.Equal(before, await DetailsAsync(byName));
        Assert.Equal(plan, await stranger.Runs.PlanRunAsync(new() { Study = study.Submit() }, cancellationToken: Stop));
        Assert.Empty((await stranger.Reviews.ListReviewsAsync(new(), cancellationToken: Stop)).Reviews);
        Assert.Empty((await stranger.Operations.ListOperationsAsync(new(), cancellationToken: Stop)).Operations);
        var result = (await owner.ListAllResultsAsync(new() { Review = study.Name }, Stop)).Runs[0].Results[0].Id;
        (string Real, string None, Func<string, Task> Call)[] byId =
        [
            (run.ReviewId, new('0', 32), async id => await stranger.Reviews.GetReviewAsync(new() { Review = id })),
            (run.Id, new('0', 16), async id => await stranger.Operations.GetOperationAsync(new() { Id = id })),
            (result, "k3f9x2ab7cmq-1", async id => await stranger.Audit.ExplainResultAsync(new() { Id = id })),
        ];
        foreach (var (real, none, call) in byId)
        {
            var said = await DetailsAsync([() => call(real), () => call(none)]);
            Assert.Equal(said[1], said[0].Replace(real, none));
        }

        // The same study makes the stranger a review of their own, which reuses nothing and so reveals nothing.
        var theirs = await RunAsync(stranger);
        Assert.NotEqual(run.ReviewId, theirs.ReviewId);
        Assert.Equal(run.Run.Trials, theirs.Run.Trials);
    }

    [Fact]
    public async Task A_grant_is_an_event_by_the_caller_and_can_be_taken_back()
    {
        using IstClient owner = await ClientAsync(ann), guest = await ClientAsync(bob);
        var id = (await RunAsync(owner)).ReviewId;
        var grant = new V1.SetRoleRequest { Review = id, Principal = bob, Role = V1.Role.Steward, RequestId = Guid.NewGuid().ToString() };

        Assert.Equal(ann, (await owner.Reviews.SetRoleAsync(grant, cancellationToken: Stop)).Author);
        var act = new V1.Act { AdoptRevision = new(), Reason = "agreed", Author = "somebody else" };
        Assert.Equal(bob, (await guest.Reviews.RecordActAsync(new() { Review = study.Name, Act = act }, cancellationToken: Stop)).Author);
        await RefusedAsync(
            ErrorReasons.InvalidField, async () => await guest.Reviews.SetRoleAsync(new() { Review = id, Principal = ann, Revoke = true }));
        await RefusedAsync(ErrorReasons.InvalidField, async () => await owner.Reviews.SetRoleAsync(new() { Review = id, Principal = bob }));
        await owner.Reviews.SetRoleAsync(new() { Review = id, Principal = bob, Revoke = true }, cancellationToken: Stop);
        await owner.Reviews.SetRoleAsync(grant, cancellationToken: Stop);

        await RefusedAsync(ErrorReasons.NotFound, async () => await guest.Reviews.GetReviewAsync(new() { Review = id }));
        Assert.Equal(["RoleGranted", "RoleRevoked"],
            await server.QueryAsync<string>("select type from ist.mt_events where stream_id = $1 order by version", $"{id}.custody"));
    }

    [Theory]
    [InlineData(false, "name")]
    [InlineData(false, "id")]
    [InlineData(false, "base")]
    [InlineData(true, "name")]
    public async Task New_files_go_into_anothers_review_only_when_they_are_meant_for_it(bool admin, string sign)
    {
        using IstClient owner = await ClientAsync(ann), guest = server.ConnectWith(await server.TokenAsync(bob, admin));
        var first = await RunAsync(owner);
        await owner.Reviews.SetRoleAsync(
            new() { Review = first.ReviewId, Principal = bob, Role = V1.Role.Contributor }, cancellationToken: Stop);
        var edited = (study with { PastCatch = 7 }).Submit("confidential");

        // The same files may be run, with another seed too, which is no evidence for the next submission.
        Assert.Equal(first.ReviewId, (await RunAsync(guest, new(study.Submit()) { Seed = 2 })).ReviewId);
        var events = await server.CountAsync(first.ReviewId);
        var refusal = await RefusedAsync(ErrorReasons.ReviewRequired, () => RunAsync(guest, edited));
        await RefusedAsync(ErrorReasons.ReviewRequired, () => RunAsync(guest, new(edited) { BaseEtag = $"{new string('0', 32)}:1" }));
        await RefusedAsync(ErrorReasons.ReviewRequired, async () => await guest.Runs.StartTuningAsync(new() { Study = edited }));
        var planned = await RefusedAsync(ErrorReasons.ReviewRequired, async () => await guest.Runs.PlanRunAsync(new() { Study = edited }));
        Assert.Equal(refusal.Status.Detail, planned.Status.Detail);
        Assert.All([ann, $"--review {study.Name} ", "of your own"], text => Assert.Contains(text, refusal.Status.Detail));
        Assert.Equal(events, await server.CountAsync(first.ReviewId));

        V1.Submission signed = sign == "base"
            ? new(edited) { BaseEtag = first.RevisionEtag }
            : new(edited) { Review = sign == "id" ? first.ReviewId : study.Name };
        var plan = await guest.Runs.PlanRunAsync(new() { Study = signed }, cancellationToken: Stop);
        Assert.Equal((3, false), (plan.Revision, plan.NeedsRole));
        var meant = await RunAsync(guest, signed);
        var next = await RunAsync(guest, (study with { PastCatch = 8 }).Submit("by name"));

        Assert.Equal([(first.ReviewId, 3), (first.ReviewId, 4)], [(meant.ReviewId, meant.Revision), (next.ReviewId, next.Revision)]);
    }

    [Fact]
    public async Task Whoever_can_open_the_database_contributes_by_the_studys_name()
    {
        using var owner = await ClientAsync(ann);
        var first = await RunAsync(owner);

        var next = await RunAsync(server.Client, (study with { PastCatch = 7 }).Submit("a correction"));

        Assert.Equal((first.ReviewId, 2), (next.ReviewId, next.Revision));
    }

    [Fact]
    public async Task A_reader_whose_study_has_the_reviews_name_is_told_whose_it_is_and_can_start_their_own()
    {
        using IstClient owner = await ClientAsync(ann), guest = await ClientAsync(bob);
        var id = (await RunAsync(owner)).ReviewId;
        await owner.Reviews.SetRoleAsync(new() { Review = id, Principal = bob, Role = V1.Role.Reader }, cancellationToken: Stop);
        var edited = (study with { PastCatch = 7 }).Submit("mine");

        foreach (var files in new[] { study.Submit(), edited })
        {
            var refusal = await RefusedAsync(ErrorReasons.NotAllowed, () => RunAsync(guest, files));
            Assert.All(["role contributor", $"belongs to {ann}", "of your own"], text => Assert.Contains(text, refusal.Status.Detail));
            Assert.True((await guest.Runs.PlanRunAsync(new() { Study = files }, cancellationToken: Stop)).NeedsRole);
        }

        var own = await RunAsync(guest, new(edited) { Review = "unused" });
        Assert.Equal(("unused", 1), (own.Review, own.Revision));
    }

    [Fact]
    public async Task A_token_is_stored_hashed_and_stops_working_everywhere_when_revoked()
    {
        var (first, second) = (await server.Client.Admin.CreateTokenAsync(new() { Name = ann }, cancellationToken: Stop),
            await server.TokenAsync(ann));
        using IstClient one = server.ConnectWith(first.Secret), other = server.ConnectWith(second);
        using var browser = new Browser(server);
        await browser.SignInAsync(first.Secret);
        Assert.DoesNotContain(first.Secret[4..], string.Concat(await server.QueryAsync<string>("select t::text from ist.tokens t")));

        await server.Client.Admin.RevokeTokensAsync(new() { NameOrId = first.Id }, cancellationToken: Stop);

        await RefusedAsync(ErrorReasons.TokenRequired, async () => await one.Reviews.ListReviewsAsync(new()));
        Assert.Equal(HttpStatusCode.Unauthorized, (await SignOutAsync(browser, await browser.ForgeryTokenAsync())).Status);
        await other.Reviews.ListReviewsAsync(new(), cancellationToken: Stop);
        await server.Client.Admin.RevokeTokensAsync(new() { NameOrId = ann }, cancellationToken: Stop);
        await RefusedAsync(ErrorReasons.TokenRequired, async () => await other.Reviews.ListReviewsAsync(new()));
        await RefusedAsync(ErrorReasons.InvalidField, () => server.TokenAsync("oidc:ann"));
    }

    [Fact]
    public async Task Revoking_a_token_cuts_off_its_open_stream_of_questions()
    {
        using var client = await ClientAsync(ann);
        using var call = client.Procedures.AnswerQuestions(cancellationToken: Stop);
        await call.RequestStream.WriteAsync(new() { CodeDigests = { new string('0', 64) } }, Stop);
        Assert.True(await call.ResponseStream.MoveNext(Stop));

        await server.Client.Admin.RevokeTokensAsync(new() { NameOrId = ann }, cancellationToken: Stop);

        await Assert.ThrowsAsync<RpcException>(() => call.ResponseStream.MoveNext(Stop).WaitAsync(TimeSpan.FromMinutes(2), Stop));
    }

    [Fact]
    public async Task A_damaged_review_spoils_no_list_and_its_grants_can_still_be_changed()
    {
        await using var own = await StartAsync(adjust: options => options with { HttpPort = 0 });
        var (sound, damaged) = (await own.RunAsync(study), await own.RunAsync(AuditCalls.Small()));
        await own.QueryAsync<int>("""
            insert into ist.mt_events (seq_id, id, stream_id, version, data, type, bdata)
            values (nextval('ist.mt_events_sequence'), gen_random_uuid(), $1, 99, '0', 'none', 'no event')
            """, $"{damaged.ReviewId}/review");

        var reviews = (await own.Client.Reviews.ListReviewsAsync(new(), cancellationToken: Stop)).Reviews.ToDictionary(each => each.Id);
        var operations = await own.Client.Operations.ListOperationsAsync(new() { PageSize = 1 }, cancellationToken: Stop);
        await own.Client.Reviews.SetRoleAsync(
            new() { Review = damaged.ReviewId, Principal = bob, Role = V1.Role.Reader }, cancellationToken: Stop);

        Assert.Equal(("", 1), (reviews[sound.ReviewId].Problem, reviews[sound.ReviewId].Revision));
        Assert.Equal(damaged.Review, reviews[damaged.ReviewId].Name);
        Assert.Contains("cannot be read", reviews[damaged.ReviewId].Problem);
        Assert.Equal((sound.Id, ""), (operations.Operations.Single().Id, operations.NextPageToken));
        await RefusedAsync(ErrorReasons.LedgerDamaged, () => own.ReviewAsync(damaged.ReviewId));
        using Browser reader = new(own, await own.TokenAsync(bob)), stranger = new(own, await own.TokenAsync(ann));
        Assert.Contains("cannot be read", (await reader.GetAsync("/")).Text);
        Assert.Equal(HttpStatusCode.NotFound, (await stranger.GetAsync($"/v1/reviews/{damaged.ReviewId}")).Status);
    }

    [Fact]
    public async Task A_forged_request_is_refused()
    {
        var token = await server.TokenAsync(ann);
        using Browser browser = new(server), another = new(server);
        Assert.Equal(HttpStatusCode.Forbidden, (await browser.SendAsync("POST", "/signin", Browser.Form(("token", token)))).Status);
        Assert.Equal(HttpStatusCode.Unauthorized, (await browser.SignInAsync("wrong")).Status);
        Assert.Matches("^ist_session=.*samesite=lax; httponly", (await browser.SignInAsync(token)).Cookies!.Single());
        await another.SignInAsync(token);

        Assert.Equal(HttpStatusCode.Forbidden, (await browser.SendAsync("POST", "/signout")).Status);
        Assert.Equal(HttpStatusCode.Forbidden, (await SignOutAsync(browser, await another.ForgeryTokenAsync())).Status);
        Assert.Equal(HttpStatusCode.Forbidden, (await SignOutAsync(browser, await browser.ForgeryTokenAsync(), "same-site")).Status);
        Assert.Equal(HttpStatusCode.Unauthorized, (await browser.GetAsync("/v1/reviews")).Status);
        Assert.Equal(HttpStatusCode.SeeOther, (await SignOutAsync(browser, await browser.ForgeryTokenAsync())).Status);
        Assert.Equal([1L], await server.QueryAsync<long>("select count(*) from ist.sessions where name = $1", ann));
    }

    [Theory]
    [InlineData("/reviews/x?revision=2", "/reviews/x?revision=2")]
    [InlineData("https://elsewhere.example/", "/")]
    [InlineData("//elsewhere.example/", "/")]
    [InlineData("/\\elsewhere.example/", "/")]
    [InlineData("/\t/elsewhere.example/", "/")]
    public async Task Signing_in_leads_only_to_this_server(string next, string expected)
    {
        using var browser = new Browser(server);

        Assert.Equal(expected, (await browser.SignInAsync(await server.TokenAsync(ann), next)).Location);
        Assert.Contains("value=\"&quot;&gt;&lt;script&gt;\"", (await browser.GetAsync("/signin?next=%22%3E%3Cscript%3E")).Text);
    }

    [Fact]
    public async Task A_sign_in_link_works_once()
    {
        var link = server.Server.SignInLink().PathAndQuery;
        using Browser first = new(server), second = new(server);

        Assert.Equal("/", (await first.GetAsync(link)).Location);
        Assert.Contains("has been used", (await second.GetAsync(link)).Text);
        Assert.Equal(HttpStatusCode.SeeOther, (await SignOutAsync(first, await first.ForgeryTokenAsync())).Status);
    }

    private static Task<Page> SignOutAsync(Browser browser, string csrf, string site = "same-origin") =>
        browser.SendAsync("POST", "/signout", Browser.Form(("csrf", csrf)), ("Sec-Fetch-Site", site));

    private static async Task<List<string>> DetailsAsync(Func<Task>[] calls)
    {
        var details = new List<string>();
        foreach (var call in calls)
        {
            details.Add((await RefusedAsync(ErrorReasons.NotFound, call)).Status.Detail);
        }

        return details;
    }

    private async Task<IstClient> ClientAsync(string name) => server.ConnectWith(await server.TokenAsync(name));

    private async Task<V1.Operation> RunAsync(IstClient client, V1.Submission? submission = null) =>
        Succeeded(await client.WaitAsync(await client.Runs.StartRunAsync(new() { Study = submission ?? study.Submit() }), null, Stop));
}
