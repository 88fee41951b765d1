using System.Collections.Concurrent;
using Grpc.Core;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace IstPlatform.Server.Access;

/// <summary>Opens and ends the sessions of browsers, which trade a token or an invitation for one.</summary>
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

        var complaint = invitation.Length > 0 ? "That link has been used, or has lapsed." : "";
        await SignInPage.SendAsync(context, options.OpenId, context.Request.Query["next"].ToString(), complaint);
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
        return SignInPage.SendAsync(context, options.OpenId, next, $"Not signed in: {cause}.");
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
}
