using IstPlatform.Ledger.Storage;
using Microsoft.AspNetCore.Http;

namespace IstPlatform.Server.Access;

/// <summary>A browser that has signed in.</summary>
internal sealed record BrowserSession(Caller Caller, string ForgeryToken);

/// <summary>Keeps browsers signed in. A session is in the database, so every server knows it, and it ends when its token does.</summary>
internal sealed class Sessions(LedgerDatabase database, AccessOptions options, TimeProvider clock)
{
    private static readonly TimeSpan Longest = TimeSpan.FromHours(12);

    private string Cookie => CookieName("session");

    /// <summary>Under TLS the prefix keeps a neighbouring host from planting a cookie of that name.</summary>
    public string CookieName(string purpose) => $"{(options.IsEncrypted ? "__Host-" : "")}ist_{purpose}";

    public CookieOptions CookieOptions() => new() { HttpOnly = true, Secure = options.IsEncrypted, SameSite = SameSiteMode.Lax };

    public async Task OpenAsync(HttpContext context, Credential credential)
    {
        var (secret, now) = (Secrets.New(), clock.GetUtcNow());
        var expires = credential.Expires < now + Longest ? credential.Expires.Value : now + Longest;
        await database.ExecuteAsync(new Sql("delete from ist.sessions where expires < ?", now), context.RequestAborted);
        await database.ExecuteAsync(
            new Sql("insert into ist.sessions values (?, ?, ?, ?, ?)",
                Secrets.Hash(secret), credential.Caller.Name, credential.Caller.IsAdmin, credential.Token ?? [], expires),
            context.RequestAborted);
        context.Response.Cookies.Append(Cookie, secret, CookieOptions());
    }

    public async Task<BrowserSession?> FindAsync(HttpContext context)
    {
        if (context.Request.Cookies[Cookie] is not { } secret)
        {
            return null;
        }

        var sql = new Sql("""
            select name, admin from ist.sessions s where hash = ? and expires > ?
            and (token = '' or exists (select from ist.tokens t where t.hash = s.token and revoked is null))
            """, Secrets.Hash(secret), clock.GetUtcNow());
        var callers = await database.QueryAsync(sql, row => new Caller(row.GetString(0), row.GetBoolean(1)), context.RequestAborted);
        return callers is [var caller] ? new BrowserSession(caller, CrossSiteRequests.TokenOf(secret)) : null;
    }

    public async Task CloseAsync(HttpContext context)
    {
        var secret = context.Request.Cookies[Cookie] ?? "";
        await database.ExecuteAsync(new Sql("delete from ist.sessions where hash = ?", Secrets.Hash(secret)), context.RequestAborted);
        context.Response.Cookies.Delete(Cookie, CookieOptions());
    }
}
