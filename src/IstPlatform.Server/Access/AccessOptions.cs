using System.Net;

namespace IstPlatform.Server.Access;

/// <summary>A certificate with its chain, and its private key, as PEM files.</summary>
public sealed record TlsFiles(string Certificate, string Key);

/// <summary>What the provider knows this server as, for browsers that sign in there.</summary>
/// <param name="Secret">Null for a public client.</param>
public sealed record OpenIdClient(string Id, string? Secret = null)
{
    /// <summary>Asked for beside <c>openid</c>.</summary>
    public IReadOnlyList<string> Scopes { get; init; } = ["profile", "email"];
}

/// <summary>An OpenID Connect provider whose JWTs are accepted.</summary>
/// <param name="Issuer">Exactly as its tokens have it.</param>
/// <param name="Audience">What its tokens for this server have as their audience.</param>
public sealed record OpenIdOptions(string Issuer, string Audience)
{
    public string NameClaim { get; init; } = "sub";

    /// <summary>A claim, and the value of it that makes its holder an administrator.</summary>
    public (string Claim, string Value)? Administrators { get; init; }

    /// <summary>Null where browsers are not sent to the provider.</summary>
    public OpenIdClient? Client { get; init; }
}

/// <summary>Who can reach a server, and how much each caller may ask of it.</summary>
public sealed record AccessOptions
{
    /// <summary>The address of the gRPC and HTTP ports.</summary>
    public IPAddress Listen { get; init; } = IPAddress.Loopback;

    public TlsFiles? Tls { get; init; }

    /// <summary>Callers come only through a proxy that provides TLS.</summary>
    public bool BehindTlsProxy { get; init; }

    public OpenIdOptions? OpenId { get; init; }

    /// <summary>For each caller, and for each address's requests from no known caller. Ten seconds' worth may come at once.</summary>
    public int MostRequestsPerSecond { get; init; } = 2000;

    /// <summary>How many operations one caller may have running.</summary>
    public int MostOperations { get; init; } = 32;

    /// <summary>How many fits and projections a study that is to be run may hold.</summary>
    public long MostWork { get; init; } = 10_000_000;

    internal bool IsEncrypted => Tls is not null || BehindTlsProxy;

    /// <summary>Under TLS the prefix keeps a neighbouring host from planting a cookie of that name.</summary>
    internal string CookieName(string purpose) => $"{(IsEncrypted ? "__Host-" : "")}ist_{purpose}";

    /// <exception cref="ArgumentException">The options would expose credentials, or are out of range.</exception>
    public void Validate()
    {
        if (!IPAddress.IsLoopback(Listen) && !IsEncrypted)
        {
            throw new ArgumentException(
                $"listening on {Listen} would send tokens over the network unencrypted; give --tls-certificate and --tls-key, "
                + "or --behind-tls-proxy if a proxy provides TLS");
        }

        if (OpenId is { } provider && (!IsSafeIssuer(provider.Issuer) || string.IsNullOrWhiteSpace(provider.Audience)))
        {
            throw new ArgumentException("an OpenID Connect provider needs an audience, and an issuer that is an https:// URL");
        }

        if (OpenId?.Client is { } client && string.IsNullOrWhiteSpace(client.Id))
        {
            throw new ArgumentException("the id of the OpenID Connect client is empty");
        }

        if (MostRequestsPerSecond is < 1 or > 1_000_000 || MostOperations < 1 || MostWork < 1)
        {
            throw new ArgumentException("each limit must be at least 1, and that on requests at most 1,000,000");
        }
    }

    private static bool IsSafeIssuer(string issuer) =>
        Uri.TryCreate(issuer, UriKind.Absolute, out var url) && (url.Scheme == "https" || (url.Scheme == "http" && url.IsLoopback));
}
