using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace IstPlatform.Server.Access;

/// <summary>
/// Has ASP.NET Core admit only known callers to every RPC and route, unless the route says otherwise. What a caller may do with a review
/// is for <see cref="ReviewAccess"/> to say.
/// </summary>
internal static class AccessSetup
{
    public static void AddTo(IServiceCollection services, ServerOptions server)
    {
        services.AddSingleton(server.Access).AddSingleton(server.Clock).AddSingleton<Tokens>().AddSingleton<Credentials>()
            .AddSingleton<Quotas>().AddSingleton<ReviewAccess>().AddSingleton<Grants>().AddSingleton<AnonymousRateLimiter>()
            .AddSingleton<CredentialWatch>().AddWebEncoders();
        if (server.Access.OpenId is { } openId)
        {
            services.AddSingleton(openId).AddSingleton<ProviderKeys>().AddSingleton<OpenIdProvider>();
        }

        // AddAuthentication would add data protection too, which a command's own server has no use for and would wait for.
        var hasPages = server.HttpPort is not null;
        new AuthenticationBuilder(services.AddAuthenticationCore(each => each.DefaultScheme = CallerAuthentication.Name))
            .AddScheme<AuthenticationSchemeOptions, CallerAuthentication>(CallerAuthentication.Name, scheme =>
                scheme.ForwardDefaultSelector = context => hasPages && TakesCookie(context) ? BrowserSetup.Scheme : null);
        services.AddAuthorizationBuilder().SetFallbackPolicy(new AuthorizationPolicyBuilder()
            .RequireAssertion(asked => asked.User.Identity?.IsAuthenticated == true || ((HttpContext)asked.Resource!).IsOpenToAll())
            .Build());
        if (hasPages)
        {
            BrowserSetup.AddTo(services, server.Access);
        }
    }

    /// <summary>Comes before all else that answers requests.</summary>
    public static void MapOn(WebApplication app, ServerOptions server)
    {
        if (server.Access.BehindTlsProxy)
        {
            app.Use((context, next) =>
            {
                context.Request.IsHttps = true;
                return next(context);
            });
        }

        app.Use(Refusals.PassAsync);
        app.Use(app.Services.GetRequiredService<AnonymousRateLimiter>().PassAsync);
        app.UseAuthentication();
        app.UseAuthorization();
        app.Use(app.Services.GetRequiredService<CredentialWatch>().PassAsync);
        if (server.HttpPort is not null)
        {
            BrowserSetup.MapOn(app, server.Access);
        }
    }

    /// <summary>Only pages take a browser's cookie, so no other site can make a browser call the API.</summary>
    private static bool TakesCookie(HttpContext context) => context.IsPage() && !context.IsOpenToAll()
        && !context.IsFromOwner() && CallerAuthentication.TokenOf(context.Request) is null;
}
