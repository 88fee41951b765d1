using IstPlatform.Ledger;
using Microsoft.AspNetCore.Http;

namespace IstPlatform.Server.Access;

/// <summary>Cuts off an open call whose token is revoked or expires. The stream of a procedure's questions has no end of its own.</summary>
internal sealed class CredentialWatch(Tokens tokens, TimeProvider clock)
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(5);

    /// <summary>Ends as <paramref name="serving"/> does.</summary>
    public async Task WatchAsync(HttpContext context, Credential credential, Task serving)
    {
        while (credential is not { Token: null, Expires: null } && !await EndsSoonAsync(serving))
        {
            if (credential.Expires < clock.GetUtcNow() - OpenIdProvider.ClockSkew
                || (credential.Token is { } token && await IsRevokedAsync(token)))
            {
                context.Abort();
                break;
            }
        }

        await serving;
    }

    private static async Task<bool> EndsSoonAsync(Task serving)
    {
        await serving.WaitAsync(Interval).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return serving.IsCompleted;
    }

    private async Task<bool> IsRevokedAsync(byte[] token)
    {
        try
        {
            return await tokens.FindAsync(token, CancellationToken.None) is null;
        }
        catch (LedgerException)
        {
            return false; // The database is away, which a run outlasts. It is asked again.
        }
    }
}
