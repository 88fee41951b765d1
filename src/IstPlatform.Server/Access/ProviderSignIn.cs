using System.Security.Claims;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.OpenIdConnect;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;

namespace IstPlatform.Server.Access;

/// <summary>Signs a browser in by redirect to the provider: the authorization code flow, with PKCE.</summary>
internal static class ProviderSignIn
{
    public const string Path = $"{SignIn.Path}/provider";
    private const string Scheme = OpenIdConnectDefaults.AuthenticationScheme;

    public static void AddTo(AuthenticationBuilder schemes, AccessOptions access) => schemes.AddOpenIdConnect(Scheme, _ => { }).Services
        .AddOptions<OpenIdConnectOptions>(Scheme).Configure<ProviderKeys, OpenIdProvider>((flow, keys, provider) =>
        {
            Configure(flow, access, keys);

            // The library checks the state and the nonce, but takes an ID token with no signature, and knows no key that is new.
            flow.Events.OnTokenResponseReceived = async received => received.HttpContext.Features.Set(await provider.VerifyAsync(
                received.TokenEndpointResponse.IdToken ?? "", flow.ClientId!, received.HttpContext.RequestAborted));
            flow.Events.OnTicketReceived = received => AdmitAsync(received, provider);
            flow.Events.OnRemoteFailure = failed =>
            {
                failed.HandleResponse();
                return RefuseAsync(failed.HttpContext, failed.Properties?.RedirectUri, failed.Failure);
            };
        });

    public static async Task StartAsync(HttpContext context)
    {
        var next = SignIn.LocalOrHome(context.Request.Query["next"].ToString());
        try
        {
            await context.ChallengeAsync(Scheme, new() { RedirectUri = next });
        }
        catch (Ledger.LedgerException unavailable)
        {
            await RefuseAsync(context, next, unavailable);
        }
    }

    private static void Configure(OpenIdConnectOptions flow, AccessOptions access, ProviderKeys keys)
    {
        var (provider, client) = (access.OpenId!, access.OpenId!.Client!);
        (flow.ClientId, flow.ClientSecret, flow.SignInScheme) = (client.Id, client.Secret, BrowserSetup.Scheme);
        (flow.ConfigurationManager, flow.Backchannel) = (keys, keys.Http);
        flow.TokenValidationParameters.IssuerSigningKeyResolver = (_, _, _, _) => keys.Current!.SigningKeys;

        // An answer in the query comes as a navigation, with which a browser sends its Lax cookies.
        (flow.ResponseType, flow.ResponseMode) = (OpenIdConnectResponseType.Code, OpenIdConnectResponseMode.Query);
        flow.PushedAuthorizationBehavior = PushedAuthorizationBehavior.Disable; // A stranger's request must not make us call the provider.
        BrowserSetup.Shape(flow.CorrelationCookie, access.CookieName("state."), access);
        BrowserSetup.Shape(flow.NonceCookie, access.CookieName("nonce."), access);

        // Otherwise any site could sign a browser out with a link.
        (flow.CallbackPath, flow.RemoteSignOutPath, flow.SignedOutCallbackPath) = ($"{SignIn.Path}/callback", null, null);
        flow.Scope.Clear();
        client.Scopes.Prepend("openid").Distinct().ToList().ForEach(flow.Scope.Add);

        // Many providers keep all but the subject out of the ID token.
        (flow.GetClaimsFromUserInfoEndpoint, flow.MapInboundClaims, flow.DisableTelemetry) = (true, false, true);
        flow.ClaimActions.Clear();
        foreach (var claim in new[] { provider.NameClaim, "email_verified", provider.Administrators?.Claim }.OfType<string>())
        {
            flow.ClaimActions.MapJsonKey(claim, claim);
        }
    }

    private static async Task AdmitAsync(TicketReceivedContext received, OpenIdProvider provider)
    {
        try
        {
            var verified = received.HttpContext.Features.Get<ProviderToken>()!;
            received.Principal = provider.CredentialOf(verified with { Claims = (ClaimsIdentity)received.Principal!.Identity! })
                .ToPrincipal(BrowserSetup.Scheme);
        }
        catch (Grpc.Core.RpcException refusal)
        {
            received.HandleResponse();
            await RefuseAsync(received.HttpContext, received.ReturnUri, refusal);
        }
    }

    private static Task RefuseAsync(HttpContext context, string? next, Exception? failure) =>
        context.RequestServices.GetRequiredService<SignIn>().RefuseAsync(context, next ?? "", Describe(failure));

    private static string Describe(Exception? failure) => failure switch
    {
        Grpc.Core.RpcException refusal => refusal.Status.Detail,
        Ledger.LedgerException unavailable => unavailable.Message,
        OpenIdConnectProtocolException when failure.Data["error"] is string error => $"the identity provider answered '{error}'",
        _ => "the identity provider refused, or its answer does not fit a sign-in that this browser began in the last 15 minutes",
    };
}
