using System.Security.Claims;
using IstPlatform.Ledger;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Protocols;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;
using Microsoft.IdentityModel.Tokens;

namespace IstPlatform.Server.Access;

/// <summary>Checks the JWTs of an OpenID Connect provider against the keys that it publishes.</summary>
internal sealed class OpenIdProvider : IDisposable
{
    /// <summary>Starts the name of each of the provider's users, so that none can pass for the holder of one of our tokens.</summary>
    public const string Prefix = "oidc:";

    /// <summary>For how long after its expiry a JWT is still taken, as the provider's clock may differ.</summary>
    public static readonly TimeSpan ClockSkew = TimeSpan.FromMinutes(1);

    private readonly OpenIdOptions options;
    private readonly HttpClient http;
    private readonly ConfigurationManager<OpenIdConnectConfiguration> discovery;
    private readonly TokenValidationParameters rules;
    private readonly JsonWebTokenHandler handler = new();

    public OpenIdProvider(OpenIdOptions options)
    {
        this.options = options;
        var isLocal = new Uri(options.Issuer).IsLoopback;
        http = new HttpClient(new SocketsHttpHandler { UseProxy = !isLocal }) { Timeout = TimeSpan.FromSeconds(15) };
        discovery = new($"{options.Issuer.TrimEnd('/')}/.well-known/openid-configuration", new OpenIdConnectConfigurationRetriever(),
            new HttpDocumentRetriever(http) { RequireHttps = !isLocal });
        rules = new TokenValidationParameters
        {
            ValidIssuer = options.Issuer,
            ValidAudience = options.Audience,
            ValidAlgorithms = ["RS256", "RS384", "RS512", "PS256", "PS384", "PS512", "ES256", "ES384", "ES512"],
            ClockSkew = ClockSkew,
            ConfigurationManager = discovery, // It fetches the keys again when a token names one that is new.
        };
    }

    /// <exception cref="Grpc.Core.RpcException">The token is not valid.</exception>
    /// <exception cref="LedgerException">The provider's keys cannot be fetched.</exception>
    public async Task<Credential> CheckAsync(string token, CancellationToken cancellation)
    {
        try
        {
            await discovery.GetConfigurationAsync(cancellation);
        }
        catch (InvalidOperationException)
        {
            throw new LedgerException(LedgerError.Unavailable, $"the keys of the identity provider {options.Issuer} cannot be fetched");
        }

        var checkedToken = await handler.ValidateTokenAsync(token, rules);
        return checkedToken.IsValid
            ? new Credential(CallerOf(checkedToken.ClaimsIdentity), Expires: checkedToken.SecurityToken.ValidTo)
            : throw Authenticator.Refusal(Describe(checkedToken.Exception));
    }

    public void Dispose() => http.Dispose();

    private static string Describe(Exception error) => error switch
    {
        SecurityTokenExpiredException => "that token has expired",
        SecurityTokenInvalidAudienceException => "that token was issued for another audience",
        _ => "that token is not a valid one of this server's identity provider",
    };

    private Caller CallerOf(ClaimsIdentity identity)
    {
        if (identity.FindFirst(options.NameClaim)?.Value is not { Length: > 0 } name || !Caller.IsName(Prefix + name))
        {
            throw Authenticator.Refusal($"that token has no usable claim '{options.NameClaim}' to name its holder by");
        }

        if (options.NameClaim == "email" && !identity.HasClaim("email_verified", "true"))
        {
            throw Authenticator.Refusal("the provider has not verified that token's email address");
        }

        return new Caller(Prefix + name, options.Administrators is var (claim, value) && identity.HasClaim(claim, value));
    }
}
