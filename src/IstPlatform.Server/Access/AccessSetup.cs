using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace IstPlatform.Server.Access;

/// <summary>Adds the gate and the sign-in page to a server.</summary>
internal static class AccessSetup
{
    public static void AddTo(IServiceCollection services, AccessOptions options, TimeProvider clock)
    {
        services.AddSingleton(options).AddSingleton<Tokens>().AddSingleton<Authenticator>().AddSingleton<Quotas>()
            .AddSingleton<Gate>().AddSingleton<ReviewAccess>().AddSingleton<Grants>()
            .AddSingleton<AnonymousRateLimiter>()
            .AddSingleton(provider => ActivatorUtilities.CreateInstance<CredentialWatch>(provider, clock))
            .AddSingleton(provider => ActivatorUtilities.CreateInstance<Sessions>(provider, clock))
            .AddSingleton(provider => ActivatorUtilities.CreateInstance<SignIn>(provider, clock));
        if (options.OpenId is { } openId)
        {
            services.AddSingleton(_ => new OpenIdProvider(openId));
        }
    }

    /// <summary>Comes before all else that answers requests.</summary>
    public static void MapOn(WebApplication app)
    {
        app.Use(app.Services.GetRequiredService<Gate>().PassAsync);
        var signIn = app.Services.GetRequiredService<SignIn>();
        app.MapGet(SignIn.Path, signIn.ShowAsync).AllowAnonymous();
        app.MapPost(SignIn.Path, signIn.EnterAsync).AllowAnonymous();
        app.MapPost("/signout", signIn.LeaveAsync);
    }
}
