using System.Net;
using Grpc.Core;
using IstPlatform.Client;
using IstPlatform.Server.Access;
using static IstPlatform.Server.Tests.TestServer;

namespace IstPlatform.Server.Tests.Access;

/// <summary>Against a real OpenID provider, in a process of its own.</summary>
public sealed class RealProviderTests
{
    private readonly FastClock clock = new();

    [Fact]
    public async Task The_first_token_under_a_new_key_is_accepted_and_a_withdrawn_key_ends_all_that_it_signed()
    {
        using var provider = await IdentityProvider.StartAsync();
        await using var server = await ServeAsync(provider, new(provider.Issuer, "api"));
        var old = await provider.TokenAsync();
        using var browser = new Browser(server);
        using var before = server.ConnectWith(old);
        await browser.SignInAsync(old);
        using var call = before.Procedures.AnswerQuestions(cancellationToken: Stop);
        await call.RequestStream.WriteAsync(new() { CodeDigests = { new string('0', 64) } }, Stop);
        Assert.True(await call.ResponseStream.MoveNext(Stop));

        await provider.PublishAsync("second", "first");
        using var after = server.ConnectWith(await provider.TokenAsync());
        await after.Reviews.ListReviewsAsync(new(), cancellationToken: Stop);
        await before.Reviews.ListReviewsAsync(new(), cancellationToken: Stop);
        Assert.Equal(HttpStatusCode.OK, (await browser.GetAsync("/")).Status);

        await provider.PublishAsync("second");
        clock.Ahead = ProviderKeys.Freshness;
        await RefusedAsync(ErrorReasons.TokenRequired, async () => await before.Reviews.ListReviewsAsync(new()));
        Assert.Equal(HttpStatusCode.Unauthorized, (await browser.GetAsync("/")).Status);
        await Assert.ThrowsAsync<RpcException>(() => call.ResponseStream.MoveNext(Stop).WaitAsync(TimeSpan.FromMinutes(2), Stop));
        await after.Reviews.ListReviewsAsync(new(), cancellationToken: Stop);
    }

    [Fact]
    public async Task A_browser_signs_in_by_redirect_and_only_as_the_provider_says()
    {
        using var provider = await IdentityProvider.StartAsync();
        await using var server = await ServeAsync(provider, new(provider.Issuer, "api")
        {
            NameClaim = "email",
            Administrators = ("groups", "chairs"),
            Client = new("ist", "secret") { Scopes = ["email", "groups"] },
        });
        using Browser ann = new(server), chair = new(server), unverified = new(server), refused = new(server), other = new(server);

        var callback = await CallbackAsync(ann, "ann", "/progress");
        Assert.Equal(HttpStatusCode.Unauthorized, (await other.GetAsync(callback)).Status);
        Assert.Equal("/progress", (await ann.GetAsync(callback)).Location);
        Assert.Contains("oidc:ann@lab.example", (await ann.GetAsync("/")).Text);
        Assert.Equal(HttpStatusCode.Unauthorized, (await ann.GetAsync(callback)).Status);
        Assert.Contains("has not verified", (await unverified.GetAsync(await CallbackAsync(unverified, "unverified"))).Text);
        Assert.Contains("Not signed in", (await refused.GetAsync(await CallbackAsync(refused, "refused"))).Text);
        await provider.PublishAsync("second", "first");
        Assert.Equal("/", (await chair.GetAsync(await CallbackAsync(chair, "chair", "//elsewhere.example"))).Location);

        Assert.Equal(["oidc:ann@lab.example false", "oidc:chair@lab.example true"],
            await server.QueryAsync<string>("select name || ' ' || admin from ist.sessions order by name"));
        clock.Ahead = TimeSpan.FromSeconds(901);
        Assert.Equal(HttpStatusCode.Unauthorized, (await ann.GetAsync("/")).Status);
    }

    [Fact]
    public async Task A_wrong_client_secret_is_named_as_the_providers_refusal()
    {
        using var provider = await IdentityProvider.StartAsync();
        await using var server = await ServeAsync(provider, new(provider.Issuer, "api") { Client = new("ist", "wrong") });
        using var browser = new Browser(server);

        Assert.Contains("invalid_client", (await browser.GetAsync(await CallbackAsync(browser, "ann"))).Text);
    }

    /// <summary>Signs in at the provider, and gives the address to which that sends the browser back.</summary>
    private static async Task<string> CallbackAsync(Browser browser, string login, string next = "/")
    {
        var authorize = new Uri((await browser.GetAsync($"/signin/provider?next={Uri.EscapeDataString(next)}")).Location!);
        var form = new Uri(authorize, (await browser.GetAsync(authorize.AbsoluteUri)).Location);
        var resume = await browser.SendAsync("POST", form.AbsoluteUri, Browser.Form(("login", login)));
        return (await browser.GetAsync(resume.Location!)).Location!;
    }

    private async Task<TestServer> ServeAsync(IdentityProvider provider, OpenIdOptions openId)
    {
        var server = await StartAsync(
            adjust: options => options with { GrpcPort = 0, HttpPort = 0, Clock = clock, Access = new() { OpenId = openId } });
        await provider.RegisterAsync(server.Server.HttpAddress!);
        return server;
    }
}
