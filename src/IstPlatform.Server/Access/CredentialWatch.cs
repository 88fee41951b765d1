using IstPlatform.Ledger;
using Microsoft.AspNetCore.Http;

namespace IstPlatform.Server.Access;

/// <summary>Cuts off an open call whose credential ends. The stream of a procedure's questions has no end of its own.</summary>
internal sealed class CredentialWatch(Credentials credentials, AnonymousRateLimiter limiter, TimeProvider clock)
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(5);

    /// <summary>Comes after authorization.</summary>
    public Task PassAsync(HttpContext context, RequestDelegate next)
    {
        if (context.IsOpenToAll())
        {
            return next(context);
        }

        var credential = Credential.Of(context.User);
        limiter.CountKnown(context, credential.Caller);
        return credential.Caller.IsOperator ? next(context) : WatchAsync(context, credential, next(context));
    }

    /// <summary>Ends as <paramref name="serving"/> does.</summary>
    private async Task WatchAsync(HttpContext context, Credential credential, Task serving)
    {
        while (!await EndsSoonAsync(serving))
        {
            if (credential.Expires < clock.GetUtcNow() - OpenIdProvider.ClockSkew || await IsWithdrawnAsync(credential))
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

    private async Task<bool> IsWithdrawnAsync(Credential credential)
    {
        try
        {
            return await credentials.IsWithdrawnAsync(credential, CancellationToken.None);
        }
        catch (LedgerException)
        {
            return false; // The database or the provider is away, which a run outlasts. It is asked again.
        }
    }
}
