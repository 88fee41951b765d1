using System.Net;
using IstPlatform.Reports;
using Microsoft.AspNetCore.Http;

namespace IstPlatform.Server.Access;

/// <summary>The page that asks for a token, and links to the identity provider if there is one.</summary>
internal static class SignInPage
{
    public static Task SendAsync(HttpContext context, OpenIdOptions? provider, string next, string complaint)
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
              {{ProviderLink(provider, next)}}
              <form method="post" action="{{SignIn.Path}}">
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

    private static string ProviderLink(OpenIdOptions? provider, string next) => provider is { Client: not null, Issuer: var issuer }
        ? $"<p><a href=\"{ProviderSignIn.Path}?next={Uri.EscapeDataString(next)}\">"
            + $"Sign in with {WebUtility.HtmlEncode(new Uri(issuer).Host)}</a>, or give a token.</p>"
        : "";
}
