using System.Security.Claims;
using IstPlatform.Ledger;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;
using Microsoft.IdentityModel.Tokens;

namespace IstPlatform.Server.Access;

/// <summary>A JWT that the provider has signed.</summary>
/// <param name="Key">The thumbprint of the key that it was signed with.</param>
internal sealed record ProviderToken(ClaimsIdentity Claims, byte[] Key, DateTimeOffset Expires);

/// <summary>Checks the JWTs of an OpenID Connect provider against the keys that it publishes.</summary>
internal sealed class OpenIdProvider(OpenIdOptions options, ProviderKeys keys)
{
    /// <summary>Starts the name of each of the provider's users, so that none can pass for the holder of one of our tokens.</summary>
    public const string Prefix = "oidc:";

    /// <summary>For how long after its expiry a JWT is still taken, as the provider's clock may differ.</summary>
    public static readonly TimeSpan ClockSkew = TimeSpan.FromMinutes(1);

    private readonly JsonWebTokenHandler handler = new();

    /// <inheritdoc cref="VerifyAsync"/>
    public async Task<Credential> CheckAsync(string token, CancellationToken cancellation) =>
        CredentialOf(await VerifyAsync(token, options.Audience, cancellation));

    /// <exception cref="Grpc.Core.RpcException">The token is not valid.</exception>
    /// <exception cref="LedgerException">The provider's keys cannot be fetched.</exception>
    public async Task<ProviderToken> VerifyAsync(string token, string audience, CancellationToken cancellation)
    {
        var found = await ValidateAsync(token, audience, await keys.GetConfigurationAsync(cancellation));

        // The key may be new, with a new id, with none or with that of the key which it replaces.
        if (found.Exception is SecurityTokenInvalidSignatureException)
        {
            found = await ValidateAsync(token, audience, await keys.RefreshAsync(cancellation));
        }

        return found is { IsValid: true, SecurityToken: var valid }
            ? new ProviderToken(found.ClaimsIdentity, Thumbprint(valid.SigningKey), valid.ValidTo)
            : throw Refusals.Unauthenticated(Describe(found.Exception));
    }

    /// <exception cref="Grpc.Core.RpcException">The token does not name its holder.</exception>
    public Credential CredentialOf(ProviderToken token) => new(CallerOf(token.Claims)) { ProviderKey = token.Key, Expires = token.Expires };

    /// <exception cref="LedgerException">The provider's keys cannot be fetched.</exception>
    public async Task<bool> PublishesAsync(byte[] key, CancellationToken cancellation)
    {
        // Another silo may have seen a new key before this one.
        return Has(await keys.GetConfigurationAsync(cancellation)) || Has(await keys.RefreshAsync(cancellation));

        bool Has(OpenIdConnectConfiguration published) => published.SigningKeys.Any(each => Thumbprint(each).SequenceEqual(key));
    }

    private static byte[] Thumbprint(SecurityKey key) =>
        key.CanComputeJwkThumbprint() ? key.ComputeJwkThumbprint() : Secrets.Hash($"{key.KeyId}");

    private static string Describe(Exception error) => error switch
    {
        SecurityTokenExpiredException => "that token has expired",
        SecurityTokenInvalidAudienceException => "that token was issued for another audience",
        _ => "that token is not a valid one of this server's identity provider",
    };

    private Task<TokenValidationResult> ValidateAsync(string token, string audience, OpenIdConnectConfiguration published) =>
        handler.ValidateTokenAsync(token, new TokenValidationParameters
        {
            ValidIssuer = options.Issuer,
            ValidAudience = audience,
            ValidAlgorithms = ["RS256", "RS384", "RS512", "PS256", "PS384", "PS512", "ES256", "ES384", "ES512"],
            ClockSkew = ClockSkew,
            IssuerSigningKeys = published.SigningKeys,
        });

    private Caller CallerOf(ClaimsIdentity identity)
    {
        if (identity.FindFirst(options.NameClaim)?.Value is not { Length: > 0 } name || !Caller.IsName(Prefix + name))
        {
            throw Refusals.Unauthenticated($"that token has no usable claim '{options.NameClaim}' to name its holder by");
        }

        if (options.NameClaim == "email" && !Has("email_verified", "true"))
        {
            throw Refusals.Unauthenticated("the provider has not verified that token's email address");
        }

        return new Caller(Prefix + name, options.Administrators is var (claim, value) && Has(claim, value));

        // A JSON true is "true" in a JWT, and "True" from the provider's userinfo endpoint.
        bool Has(string type, string text) => identity.HasClaim(type, text) || (text == "true" && identity.HasClaim(type, bool.TrueString));
    }
}
