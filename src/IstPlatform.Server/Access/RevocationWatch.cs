using IstPlatform.Ledger;
using Microsoft.AspNetCore.Http;

namespace IstPlatform.Server.Access;

/// <summary>Cuts off a call whose token is revoked while it is open. The stream of a procedure's questions has no end of its own.</summary>
internal sealed class RevocationWatch(Tokens tokens)
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(5);

    /// <summary>Ends as <paramref name="serving"/> does.</summary>
    public async Task WatchAsync(HttpContext context, Credential credential, Task serving)
    {
        while (credential.Token is { } token && !await EndsSoonAsync(serving))
        {
            if (await IsRevokedAsync(token))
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
