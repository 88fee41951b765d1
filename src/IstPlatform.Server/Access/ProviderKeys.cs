using IstPlatform.Ledger;
using Microsoft.IdentityModel.Protocols;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;

namespace IstPlatform.Server.Access;

/// <summary>The provider's discovery document and signing keys, as it now publishes them.</summary>
/// <remarks>
/// The library's ConfigurationManager fetches in the background and falls back on keys that once worked. So it refuses the first token
/// under a new key, and goes on accepting a key that was withdrawn.
/// </remarks>
internal sealed class ProviderKeys(OpenIdOptions options, TimeProvider clock)
    : IConfigurationManager<OpenIdConnectConfiguration>, IDisposable
{
    /// <summary>For how long a withdrawn key may still be accepted.</summary>
    public static readonly TimeSpan Freshness = TimeSpan.FromSeconds(30);

    /// <summary>For how long the last keys serve while the provider does not answer.</summary>
    public static readonly TimeSpan LongestOutage = TimeSpan.FromHours(1);

    /// <summary>Anybody can send a token that names an unknown key, and must not flood the provider through us.</summary>
    private static readonly TimeSpan Spacing = TimeSpan.FromSeconds(1);

    private readonly Lock gate = new();
    private Task fetching = Task.CompletedTask;
    private volatile Answer latest = new(null, DateTimeOffset.MinValue, DateTimeOffset.MinValue);

    public HttpClient Http { get; } =
        new(new SocketsHttpHandler { UseProxy = !new Uri(options.Issuer).IsLoopback }) { Timeout = TimeSpan.FromSeconds(15) };

    /// <summary>As last fetched.</summary>
    public OpenIdConnectConfiguration? Current => latest.Published;

    /// <exception cref="LedgerException">The keys cannot be fetched.</exception>
    public async Task<OpenIdConnectConfiguration> GetConfigurationAsync(CancellationToken cancel)
    {
        var known = latest;
        if (known.Published is null || clock.GetUtcNow() - known.Tried > Freshness)
        {
            // A provider that has failed may hang again, so nobody waits for it while the last keys serve.
            var fetch = FetchAsync();
            if (!known.HasFailed || Usable(known) is null)
            {
                await fetch.WaitAsync(cancel);
            }
        }

        return Usable(latest) ?? throw Unreachable();
    }

    /// <summary>What the provider publishes at some moment after this call, for a token whose key is not known.</summary>
    /// <exception cref="LedgerException">The keys cannot be fetched.</exception>
    public async Task<OpenIdConnectConfiguration> RefreshAsync(CancellationToken cancellation)
    {
        var asked = clock.GetUtcNow();

        // A fetch that is under way may have begun before the key was published.
        for (var tries = 0; tries < 2 && latest.Fetched < asked; tries++)
        {
            await FetchAsync().WaitAsync(cancellation);
        }

        return latest is { Published: { } published } answer && answer.Fetched >= asked ? published : throw Unreachable();
    }

    /// <summary>Does nothing: the keys are fetched again as each token needs.</summary>
    public void RequestRefresh()
    {
    }

    public void Dispose() => Http.Dispose();

    private OpenIdConnectConfiguration? Usable(Answer answer) =>
        clock.GetUtcNow() - answer.Fetched < LongestOutage ? answer.Published : null;

    private LedgerException Unreachable() =>
        new(LedgerError.Unavailable, $"the keys of the identity provider {options.Issuer} cannot be fetched");

    /// <summary>All who ask meanwhile share one fetch.</summary>
    private Task FetchAsync()
    {
        lock (gate)
        {
            return fetching.IsCompleted ? fetching = Task.Run(FetchOnceAsync) : fetching;
        }
    }

    private async Task FetchOnceAsync()
    {
        await Task.Delay(clock.GetUtcNow() - latest.Tried < Spacing ? Spacing : TimeSpan.Zero);
        var began = clock.GetUtcNow();
        try
        {
            var published = await OpenIdConnectConfigurationRetriever.GetAsync(
                $"{options.Issuer.TrimEnd('/')}/.well-known/openid-configuration",
                new HttpDocumentRetriever(Http) { RequireHttps = !new Uri(options.Issuer).IsLoopback }, CancellationToken.None);
            latest = new(published, began, began);
        }
        catch (Exception error) when (error is IOException or ArgumentException or System.Text.Json.JsonException)
        {
            latest = latest with { Tried = clock.GetUtcNow() };
        }
    }

    private sealed record Answer(OpenIdConnectConfiguration? Published, DateTimeOffset Fetched, DateTimeOffset Tried)
    {
        public bool HasFailed => Tried > Fetched;
    }
}
