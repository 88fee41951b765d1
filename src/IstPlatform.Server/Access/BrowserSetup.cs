using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.DataProtection.KeyManagement;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace IstPlatform.Server.Access;

/// <summary>Adds what browsers need: a session's cookie, protection against forged forms, and the ways to sign in.</summary>
internal static class BrowserSetup
{
    public const string Scheme = CookieAuthenticationDefaults.AuthenticationScheme;

    public static void AddTo(IServiceCollection services, AccessOptions access)
    {
        var schemes = services.AddSingleton<SessionStore>().AddSingleton<BrowserKeys>().AddSingleton<SignIn>().AddAuthentication();
        services.AddDataProtection().SetApplicationName("ist");
        services.AddOptions<KeyManagementOptions>().Configure<BrowserKeys>((keys, store) => keys.XmlRepository = store);
        services.AddAntiforgery(forms =>
        {
            (forms.FormFieldName, forms.HeaderName) = (Forms.Field, "X-CSRF-Token");
            Shape(forms.Cookie, access.CookieName("signin"), access);
        });
        schemes.AddCookie(Scheme, session =>
        {
            Shape(session.Cookie, access.CookieName("session"), access);
            (session.SlidingExpiration, session.ExpireTimeSpan) = (false, TimeSpan.FromHours(12));
            session.CookieManager = new NewSessionAtSignIn();
            session.Events.OnRedirectToLogin = _ => throw Refusals.NoCredential();
        });
        services.AddOptions<CookieAuthenticationOptions>(Scheme).Configure<SessionStore>((session, store) => session.SessionStore = store);
        if (access.OpenId?.Client is not null)
        {
            ProviderSignIn.AddTo(schemes, access);
        }
    }

    public static void MapOn(WebApplication app, AccessOptions access)
    {
        app.Use(Forms.PassAsync);
        var signIn = app.Services.GetRequiredService<SignIn>();
        app.MapGet(SignIn.Path, signIn.ShowAsync).AllowAnonymous();
        app.MapPost(SignIn.Path, signIn.EnterAsync).AllowAnonymous();
        app.MapPost("/signout", SignIn.LeaveAsync);
        if (access.OpenId?.Client is not null)
        {
            app.MapGet(ProviderSignIn.Path, ProviderSignIn.StartAsync).AllowAnonymous();
        }
    }

    public static void Shape(CookieBuilder cookie, string name, AccessOptions access)
    {
        (cookie.Name, cookie.Path, cookie.HttpOnly, cookie.SameSite) = (name, "/", true, SameSiteMode.Lax);
        cookie.SecurePolicy = access.IsEncrypted ? CookieSecurePolicy.Always : CookieSecurePolicy.None;
    }

    /// <summary>
    /// Hides the browser's cookie while it signs in. The library would keep that session's key, and so whoever had planted the cookie
    /// would be signed in too.
    /// </summary>
    private sealed class NewSessionAtSignIn : ChunkingCookieManager, ICookieManager
    {
        string? ICookieManager.GetRequestCookie(HttpContext context, string key) =>
            context.IsOpenToAll() ? null : GetRequestCookie(context, key);
    }
}
