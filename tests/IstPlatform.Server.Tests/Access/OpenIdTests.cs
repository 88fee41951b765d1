using System.Buffers.Text;
using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using Grpc.Core;
using IstPlatform.Client;
using IstPlatform.Server.Access;
using IstPlatform.Server.Tests.Audit;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using static IstPlatform.Server.Tests.TestServer;

namespace IstPlatform.Server.Tests.Access;

/// <summary>Against a mock issuer on loopback, whose tokens are written here by hand.</summary>
public sealed class OpenIdTests : IAsyncLifetime
{
    private readonly RSA key = RSA.Create(2048);
    private WebApplication issuer = null!;
    private bool isDown;
    private Task answering = Task.CompletedTask;

    private string Issuer => issuer.Urls.Single();

    public async ValueTask InitializeAsync()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        issuer = builder.Build();
        var published = key.ExportParameters(includePrivateParameters: false);
        var (n, e) = (Base64Url.EncodeToString(published.Modulus), Base64Url.EncodeToString(published.Exponent));
        issuer.Run(async context =>
        {
            await answering;
            context.Response.StatusCode = isDown ? StatusCodes.Status404NotFound : StatusCodes.Status200OK;
            await context.Response.WriteAsJsonAsync<object>(context.Request.Path == "/keys"
                ? new { keys = new[] { new { kty = "RSA", kid = "one", use = "sig", n, e } } }
                : new { issuer = Issuer, jwks_uri = $"{Issuer}/keys" });
        });
        await issuer.StartAsync(Stop);
    }

    public async ValueTask DisposeAsync()
    {
        await issuer.DisposeAsync();
        key.Dispose();
    }

    [Fact]
    public async Task Only_the_providers_valid_tokens_for_this_server_are_accepted()
    {
        var provider = new OpenIdOptions(Issuer, "ist") { NameClaim = "email", Administrators = ("groups", "chairs") };
        await using var server = await StartAsync(
            adjust: options => options with { GrpcPort = 0, HttpPort = 0, Access = new() { OpenId = provider } });
        using var stranger = RSA.Create(2048);
        var parts = Token().Split('.');
        string[] refused =
        [
            Token(("exp", SecondsFromNow(-600))), Token(("exp", null)), Token(("nbf", SecondsFromNow(600))), Token(("aud", "another")),
            Token(("iss", "https://elsewhere.example")), Token(("email", null)), Token(("email_verified", false)), Token(("email", "a\nb")),
            Signed(stranger, parts[1]), $"{Encode(new { alg = "none" })}.{parts[1]}.", WithSharedSecret(parts[1]),
            $"{parts[0]}.{Token(("groups", "chairs")).Split('.')[1]}.{parts[2]}", "a.b.c",
        ];

        using IstClient ann = server.ConnectWith(Token()), chair = server.ConnectWith(Token(("groups", new[] { "staff", "chairs" })));
        var run = await ann.Runs.StartRunAsync(new() { Study = AuditCalls.Small().Submit() }, cancellationToken: Stop);
        Assert.Equal("oidc:ann@lab.example", run.Author);
        await RefusedAsync(ErrorReasons.NotAllowed, async () => await ann.Admin.ListTokensAsync(new()));
        Assert.Empty((await chair.Admin.ListTokensAsync(new(), cancellationToken: Stop)).Tokens);
        await Task.WhenAll(refused.Select(async token =>
        {
            using var client = server.ConnectWith(token);
            await RefusedAsync(ErrorReasons.TokenRequired, async () => await client.Reviews.ListReviewsAsync(new()));
        }));

        using var browser = new Browser(server);
        var expiry = SecondsFromNow(900);
        Assert.Equal("/", (await browser.SignInAsync(Token(("exp", expiry)))).Location);
        Assert.Equal([expiry], await server.QueryAsync<long>("select extract(epoch from expires)::bigint from ist.sessions"));
    }

    [Fact]
    public async Task An_open_stream_is_cut_off_when_its_token_expires()
    {
        var clock = new FastClock();
        await using var server = await StartAsync(
            adjust: options => options with { GrpcPort = 0, Clock = clock, Access = new() { OpenId = new(Issuer, "ist") } });
        using IstClient lasting = server.ConnectWith(Token(("exp", SecondsFromNow(7200)))), brief = server.ConnectWith(Token());
        using var kept = await OpenAsync(lasting);
        using var cut = await OpenAsync(brief);

        clock.Ahead = TimeSpan.FromSeconds(3600 + 61);

        await Assert.ThrowsAsync<RpcException>(() => cut.ResponseStream.MoveNext(Stop).WaitAsync(TimeSpan.FromMinutes(2), Stop));
        await kept.RequestStream.CompleteAsync();
        Assert.False(await kept.ResponseStream.MoveNext(Stop));

        static async Task<AsyncDuplexStreamingCall<V1.AnswerQuestionsRequest, V1.AnswerQuestionsResponse>> OpenAsync(IstClient client)
        {
            var call = client.Procedures.AnswerQuestions(cancellationToken: Stop);
            await call.RequestStream.WriteAsync(new() { CodeDigests = { new string('0', 64) } }, Stop);
            Assert.True(await call.ResponseStream.MoveNext(Stop));
            return call;
        }
    }

    [Fact]
    public async Task A_provider_that_is_down_is_not_mistaken_for_a_bad_token()
    {
        var (options, clock) = (new OpenIdOptions(Issuer, "ist"), new FastClock());
        using var keys = new ProviderKeys(options, clock);
        var provider = new OpenIdProvider(options, keys);
        isDown = true;
        await UnavailableAsync();
        isDown = false;
        await provider.CheckAsync(Token(), Stop);
        isDown = true;

        clock.Ahead = TimeSpan.FromMinutes(58);
        Assert.Equal("oidc:17", (await provider.CheckAsync(Token(), Stop)).Caller.Name);

        // After that failed fetch, the keys are at hand while the next one hangs.
        var hang = new TaskCompletionSource();
        (answering, clock.Ahead) = (hang.Task, TimeSpan.FromMinutes(59));
        var wasAtHand = keys.GetConfigurationAsync(Stop).IsCompletedSuccessfully;
        hang.SetResult();
        Assert.True(wasAtHand);
        await Assert.ThrowsAsync<Ledger.LedgerException>(() => keys.RefreshAsync(Stop));

        clock.Ahead = TimeSpan.FromMinutes(61);
        await UnavailableAsync();

        async Task UnavailableAsync() => Assert.Equal(Ledger.LedgerError.Unavailable,
            (await Assert.ThrowsAsync<Ledger.LedgerException>(() => provider.CheckAsync(Token(), Stop))).Error);
    }

    private static long SecondsFromNow(int seconds) => DateTimeOffset.UtcNow.ToUnixTimeSeconds() + seconds;

    private static string Encode(object part) => Base64Url.EncodeToString(JsonSerializer.SerializeToUtf8Bytes(part));

    private static string Signed(RSA by, string payload)
    {
        var content = $"{Encode(new { alg = "RS256", kid = "one" })}.{payload}";
        var signature = by.SignData(Encoding.ASCII.GetBytes(content), HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1);
        return $"{content}.{Base64Url.EncodeToString(signature)}";
    }

    /// <summary>Uses the public key as if it were a shared secret.</summary>
    private string WithSharedSecret(string payload)
    {
        var content = $"{Encode(new { alg = "HS256", kid = "one" })}.{payload}";
        var signature = HMACSHA256.HashData(key.ExportSubjectPublicKeyInfo(), Encoding.ASCII.GetBytes(content));
        return $"{content}.{Base64Url.EncodeToString(signature)}";
    }

    /// <param name="changes">A null value leaves the claim out.</param>
    private string Token(params (string Claim, object? Value)[] changes)
    {
        var claims = new Dictionary<string, object?>
        {
            ["iss"] = Issuer,
            ["aud"] = "ist",
            ["sub"] = "17",
            ["email"] = "ann@lab.example",
            ["email_verified"] = true,
            ["exp"] = SecondsFromNow(3600),
        };
        Array.ForEach(changes, change => claims[change.Claim] = change.Value);
        return Signed(key, Encode(claims.Where(claim => claim.Value is not null).ToDictionary()));
    }
}
