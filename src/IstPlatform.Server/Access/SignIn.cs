using System.Collections.Concurrent;
using System.Net;
using Grpc.Core;
using IstPlatform.Reports;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace IstPlatform.Server.Access;

/// <summary>The page on which a browser trades a token for a session, or sets off to the provider for one.</summary>
internal sealed class SignIn(Credentials credentials, AccessOptions options, TimeProvider clock)
{
    public const string Path = "/signin";
    private const int MostFormBytes = 64 << 10;

    private static readonly TimeSpan InvitationLife = TimeSpan.FromMinutes(5);

    /// <summary>When each lapses.</summary>
    private readonly ConcurrentDictionary<string, DateTimeOffset> invitations = new();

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
            await OpenAsync(context, new Credential(Caller.Operator));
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
        await Forms.RefuseUnlessGenuineAsync(context);
        var form = context.Request.HasFormContentType ? await context.Request.ReadFormAsync(context.RequestAborted) : FormCollection.Empty;
        var next = form["next"].ToString();
        try
        {
            await OpenAsync(context, await credentials.CheckAsync(form["token"].ToString(), context.RequestAborted));
            SeeOther(context, LocalOrHome(next));
        }
        catch (RpcException refusal) when (refusal.StatusCode == StatusCode.Unauthenticated)
        {
            await RefuseAsync(context, next, refusal.Status.Detail);
        }
    }

    public Task RefuseAsync(HttpContext context, string next, string cause)
    {
        context.Response.StatusCode = StatusCodes.Status401Unauthorized;
        return ShowAsync(context, next, $"Not signed in: {cause}.");
    }

    public static async Task LeaveAsync(HttpContext context)
    {
        await context.SignOutAsync(BrowserSetup.Scheme);
        SeeOther(context, Path);
    }

    internal static void SeeOther(HttpContext context, string location) =>
        (context.Response.StatusCode, context.Response.Headers.Location) = (StatusCodes.Status303SeeOther, location);

    /// <summary>Browsers read <c>//host</c> and <c>/\host</c> as another site, and drop tabs and line ends first.</summary>
    internal static string LocalOrHome(string url) =>
        url is ['/', not '/', ..] && url.All(letter => letter is > ' ' and <= '~' and not '\\') ? url : "/";

    private static Task OpenAsync(HttpContext context, Credential credential) =>
        context.SignInAsync(BrowserSetup.Scheme, credential.ToPrincipal(BrowserSetup.Scheme));

    private string ProviderLink(string next) => options.OpenId is { Client: not null, Issuer: var issuer }
        ? $"<p><a href=\"{ProviderSignIn.Path}?next={Uri.EscapeDataString(next)}\">"
            + $"Sign in with {WebUtility.HtmlEncode(new Uri(issuer).Host)}</a>, or give a token.</p>"
        : "";

    private Task ShowAsync(HttpContext context, string next, string complaint)
    {
        var forgeryToken = context.ForgeryToken();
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
              {{ProviderLink(next)}}
              <form method="post" action="{{Path}}">
                <input type="hidden" name="{{Forms.Field}}" value="{{forgeryToken}}">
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
