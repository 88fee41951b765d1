using System.Net;
using Grpc.Net.Client;
using IstPlatform.Client;
using IstPlatform.Server.Access;
using IstPlatform.Server.Tests.Audit;
using Microsoft.Extensions.DependencyInjection;
using static IstPlatform.Server.Tests.TestServer;

namespace IstPlatform.Server.Tests.Access;

/// <summary>TLS and limits. Addresses beyond loopback are only validated: nothing here binds to one.</summary>
public sealed class ExposureTests
{
    [Theory]
    [InlineData("0.0.0.0")]
    [InlineData("::")]
    [InlineData("192.0.2.1")]
    public void Beyond_loopback_a_server_needs_TLS_or_a_proxy(string address)
    {
        var access = new AccessOptions { Listen = IPAddress.Parse(address) };
        var options =
            new ServerOptions { ConnectionString = "", KeyFolder = "", StudyReader = new Toy.ToyReader(), GrpcPort = 0, Access = access };

        Assert.Contains("unencrypted", Assert.Throws<ArgumentException>(options.Validate).Message);
        (access with { BehindTlsProxy = true }).Validate();
        (access with { Tls = new("chain.pem", "key.pem") }).Validate();
        (access with { Listen = IPAddress.IPv6Loopback }).Validate();
    }

    [Fact]
    public void A_provider_beyond_loopback_needs_TLS() =>
        Assert.Throws<ArgumentException>(new AccessOptions { OpenId = new("http://issuer.example", "ist") }.Validate);

    [Fact]
    public async Task Both_ports_serve_TLS_and_the_first_token_is_made_once()
    {
        using var certificate = new TestCertificate();
        var files = new TlsFiles(certificate.ChainFile, certificate.KeyFile);
        var swapped = new AccessOptions { Tls = new(files.Key, files.Certificate) };
        var unusable = await Assert.ThrowsAsync<IOException>(
            () => StartAsync("Host=/nonexistent", options => options with { Access = swapped }));
        Assert.Contains("the TLS certificate", unusable.Message);
        await using var server = await StartAsync(
            adjust: options => options with { GrpcPort = 0, HttpPort = 0, Access = new() { Tls = files } });
        var made = await Task.WhenAll(Enumerable.Range(0, 3).Select(_ => Tokens.CreateFirstAsync(server.Options.ConnectionString, Stop)));

        using var channel = GrpcChannel.ForAddress(server.Server.GrpcAddress!, new() { HttpHandler = certificate.Trusting() });
        using var http = new HttpClient(certificate.Trusting()) { BaseAddress = server.Server.HttpAddress };
        var tokens = await new V1.AdminService.AdminServiceClient(channel)
            .ListTokensAsync(new(), new() { { "authorization", $"Bearer {made.OfType<string>().Single()}" } }, cancellationToken: Stop);
        using var page = await http.GetAsync("/signin", Stop);

        Assert.Equal(("https", "https"), (server.Server.GrpcAddress!.Scheme, server.Server.HttpAddress!.Scheme));
        Assert.Equal("admin", tokens.Tokens.Single().Name);
        Assert.Matches("^__Host-.*; secure", page.Headers.GetValues("Set-Cookie").Single());
    }

    [Fact]
    public async Task Work_beyond_a_limit_is_refused_before_anything_is_recorded()
    {
        var limits = new AccessOptions { MostOperations = 1, MostWork = 12 };
        await using var server = await StartAsync(adjust: options => options with { GrpcPort = 0, Access = limits });
        var (held, next) = (AuditCalls.Small(), AuditCalls.Small());
        var pause = held.Probe.PauseAt((_, _) => true);
        await server.ActAsAsync("ann");

        // Four fits, and four projections of each of three runs.
        Assert.Contains(
            "has 16 fits", (await RefusedAsync(ErrorReasons.LimitExceeded, () => server.StartAsync(held with { Replicates = 4 }))).Message);
        var running = await server.StartAsync(held);
        await RefusedAsync(ErrorReasons.LimitExceeded, () => server.StartAsync(next));
        Assert.Single(await server.QueryAsync<string>("select id from ist.reviews"));
        using var bob = server.ConnectWith(await server.TokenAsync("bob"));
        Succeeded(await bob.WaitAsync(await bob.Runs.StartRunAsync(new() { Study = next.Submit() }, cancellationToken: Stop), null, Stop));
        pause.Release();
        await server.WaitAsync(running);
        await server.RunAsync(next);

        var quotas = server.Server.Services.GetRequiredService<Quotas>();
        var turns = Enumerable.Range(0, Quotas.MostAudits).Select(_ => quotas.EnterAudit(new Caller("ann", false))).ToList();
        await RefusedAsync(ErrorReasons.LimitExceeded, () => server.VerifyAsync(next.Name));
        turns[0]!.Dispose();
        Assert.True((await server.VerifyAsync(next.Name)).Intact);
    }

    [Fact]
    public async Task Simultaneous_starts_do_not_pass_the_limit_on_operations()
    {
        await using var server = await StartAsync(adjust: options => options with { GrpcPort = 0, Access = new() { MostOperations = 2 } });
        var study = AuditCalls.Small();
        var pause = study.Probe.PauseAt((_, _) => true);
        await server.ActAsAsync("ann");

        var starts = Enumerable.Range(0, 8).Select(each => server.StartAsync(study with { Name = $"pond{each}" })).ToList();
        await ((Task)Task.WhenAll(starts)).ConfigureAwait(
            ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        pause.Release();

        Assert.Equal(2, starts.Count(start => start.IsCompletedSuccessfully));
        await Task.WhenAll(starts.Where(start => start.IsFaulted).Select(start => RefusedAsync(ErrorReasons.LimitExceeded, () => start)));
    }

    [Fact]
    public async Task One_callers_flood_of_requests_is_refused_and_spares_the_others()
    {
        await using var server = await StartAsync(
            adjust: options => options with { HttpPort = 0, Access = new() { MostRequestsPerSecond = 1 } });
        using Browser ann = new(server, await server.TokenAsync("ann")), bob = new(server, await server.TokenAsync("bob"));
        var served = 0;

        while (await ann.GetAsync("/v1/reviews") is var page && page.Status != HttpStatusCode.TooManyRequests)
        {
            Assert.True(page.Status == HttpStatusCode.OK && ++served < 200, page.Text);
        }

        Assert.True(served >= 10);
        Assert.Equal(HttpStatusCode.OK, (await bob.GetAsync("/v1/reviews")).Status);
    }

    [Theory]
    [InlineData("/v1/reviews", "wrong", HttpStatusCode.Unauthorized)]
    [InlineData("/signin", null, HttpStatusCode.OK)]
    public async Task A_flood_with_no_valid_credential_is_refused_and_spares_callers_at_that_address(
        string path, string? token, HttpStatusCode usual)
    {
        await using var server = await StartAsync(
            adjust: options => options with { HttpPort = 0, Access = new() { MostRequestsPerSecond = 1 } });
        using Browser ann = new(server, await server.TokenAsync("ann")), stranger = new(server, token);
        Assert.Equal(HttpStatusCode.OK, (await ann.GetAsync("/v1/reviews")).Status);
        var answered = 0;

        while (await stranger.GetAsync(path) is var page && page.Status != HttpStatusCode.TooManyRequests)
        {
            Assert.True(page.Status == usual && ++answered < 200, page.Text);
        }

        Assert.True(answered >= 9);
        for (var request = 0; request < 5; request++)
        {
            Assert.Equal(HttpStatusCode.OK, (await ann.GetAsync("/v1/reviews")).Status);
        }
    }

    [Theory]
    [InlineData("192.0.2.1", "::ffff:192.0.2.1", true)]
    [InlineData("::ffff:192.0.2.1", "::ffff:192.0.2.2", false)]
    [InlineData("2001:db8::1", "2001:db8::2", true)]
    [InlineData("2001:db8::1", "2001:db8:0:1::1", false)]
    public void Strangers_are_counted_by_network(string one, string other, bool together) =>
        Assert.Equal(
            together, AnonymousRateLimiter.NetworkOf(IPAddress.Parse(one)) == AnonymousRateLimiter.NetworkOf(IPAddress.Parse(other)));
}
