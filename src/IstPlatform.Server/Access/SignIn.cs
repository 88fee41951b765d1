using System.Collections.Concurrent;
using System.Net;
using Grpc.Core;
using IstPlatform.Reports;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace IstPlatform.Server.Access;

/// <summary>The page on which a browser trades a token for a session.</summary>
internal sealed class SignIn(Authenticator authenticator, Sessions sessions, TimeProvider clock)
{
    public const string Path = "/signin";
    private const int MostFormBytes = 64 << 10;

    private static readonly TimeSpan InvitationLife = TimeSpan.FromMinutes(5);

    /// <summary>When each lapses.</summary>
    private readonly ConcurrentDictionary<string, DateTimeOffset> invitations = new();

    private string Cookie => sessions.CookieName("signin");

    /// <summary>A path that signs the server's own user in, once.</summary>
    public string Invite()
    {
        var secret = Secrets.New();
        invitations[secret] = clock.GetUtcNow() + InvitationLife;
        return $"{Path}?invitation={secret}";
    }

    public async Task ShowAsync(HttpContext context)
    {
        var invitation = context.Request.Query["invitation"].ToString();
        if (invitations.TryRemove(invitation, out var lapses) && lapses > clock.GetUtcNow())
        {
            await sessions.OpenAsync(context, new Credential(Authenticator.Operator));
            SeeOther(context, "/");
            return;
        }

        await ShowAsync(
            context, context.Request.Query["next"].ToString(), invitation.Length > 0 ? "That link has been used, or has lapsed." : "");
    }

    public async Task EnterAsync(HttpContext context)
    {
        context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = MostFormBytes;

        // Otherwise another site could sign a browser in as somebody else.
        await CrossSiteRequests.RefuseUnlessGenuineAsync(
            context, context.Request.Cookies[Cookie] is { } nonce ? CrossSiteRequests.TokenOf(nonce) : null);
        var form = context.Request.HasFormContentType ? await context.Request.ReadFormAsync(context.RequestAborted) : FormCollection.Empty;
        var next = form["next"].ToString();
        try
        {
            await sessions.OpenAsync(context, await authenticator.CheckAsync(form["token"].ToString(), context.RequestAborted));
            SeeOther(context, IsLocal(next) ? next : "/");
        }
        catch (RpcException refusal) when (refusal.StatusCode == StatusCode.Unauthenticated)
        {
            context.Response.StatusCode = StatusCodes.Status401Unauthorized;
            await ShowAsync(context, next, $"Not signed in: {refusal.Status.Detail}.");
        }
    }

    public async Task LeaveAsync(HttpContext context)
    {
        await sessions.CloseAsync(context);
        SeeOther(context, Path);
    }

    internal static void SeeOther(HttpContext context, string location) =>
        (context.Response.StatusCode, context.Response.Headers.Location) = (StatusCodes.Status303SeeOther, location);

    /// <summary>Browsers read <c>//host</c> and <c>/\host</c> as another site, and drop tabs and line ends first.</summary>
    private static bool IsLocal(string url) =>
        url is ['/'] or ['/', not '/', ..] && url.All(letter => letter is > ' ' and <= '~' and not '\\');

    private Task ShowAsync(HttpContext context, string next, string complaint)
    {
        var nonce = context.Request.Cookies[Cookie] ?? Secrets.New();
        context.Response.Cookies.Append(Cookie, nonce, sessions.CookieOptions());
        context.Response.ContentType = "text/html; charset=utf-8";
        context.Response.Headers.CacheControl = "no-store";
        context.Response.Headers.ContentSecurityPolicy =
            $"default-src 'none'; style-src 'unsafe-inline'; script-src {Asset.FontScriptSource}; font-src data:; form-action 'self'";
        return context.Response.WriteAsync($$"""
            <!doctype html>
            <html lang="en">
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>Sign in - IstPlatform</title>
            <style>
              {{Asset.FontFaces}}
              :root { color-scheme: light dark; font: 16px/1.5 Report, system-ui, sans-serif }
              main { max-width: 26rem; margin: 15vh auto; padding: 0 1rem }
              input, button { font: inherit; box-sizing: border-box; width: 100%; padding: .5rem; margin: .25rem 0 .75rem }
              [role=alert] { font-weight: bold }
            </style>
            <script>{{Asset.FontScript}}</script>
            <main>
              <h1>Sign in to IstPlatform</h1>
              <p role="alert">{{WebUtility.HtmlEncode(complaint)}}</p>
              <form method="post" action="{{Path}}">
                <input type="hidden" name="{{CrossSiteRequests.Field}}" value="{{CrossSiteRequests.TokenOf(nonce)}}">
                <input type="hidden" name="next" value="{{WebUtility.HtmlEncode(next)}}">
                <label for="token">Token</label>
                <input id="token" name="token" type="password" autocomplete="current-password" required autofocus>
                <button type="submit">Sign in</button>
              </form>
              <p>This server's administrator makes a token with <code>ist token create NAME</code>.</p>
            </main>
            </html>

            """, context.RequestAborted);
    }
}
