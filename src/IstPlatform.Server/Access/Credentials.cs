namespace IstPlatform.Server.Access;

/// <summary>Checks the server's own tokens and the provider's JWTs alike.</summary>
internal sealed class Credentials(Tokens tokens, OpenIdProvider? provider = null)
{
    /// <exception cref="Grpc.Core.RpcException">The token is not valid.</exception>
    public async Task<Credential> CheckAsync(string token, CancellationToken cancellation)
    {
        token = token.Trim();
        if (provider is not null && token.Contains('.', StringComparison.Ordinal))
        {
            return await provider.CheckAsync(token, cancellation);
        }

        return await tokens.FindAsync(Secrets.Hash(token), cancellation)
            ?? throw Refusals.Unauthenticated("this server does not know that token, or it has been revoked");
    }

    /// <summary>Whether its token has been revoked since it was checked, or the key that signed it withdrawn.</summary>
    /// <exception cref="Ledger.LedgerException">The database or the provider cannot be asked.</exception>
    public async Task<bool> IsWithdrawnAsync(Credential credential, CancellationToken cancellation) => credential switch
    {
        { Token.Length: > 0 } => await tokens.FindAsync(credential.Token, cancellation) is null,
        { ProviderKey.Length: > 0 } => provider is null || !await provider.PublishesAsync(credential.ProviderKey, cancellation),
        _ => false,
    };
}
