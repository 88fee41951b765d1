using IstPlatform.Ledger;
using Microsoft.AspNetCore.Antiforgery;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace IstPlatform.Server.Access;

/// <summary>Refuses a form that another site may have made a browser send.</summary>
internal static class Forms
{
    public const string Field = "csrf";

    /// <summary>Whether the caller is a signed-in browser. Other callers cannot be made to send anything, and need no token.</summary>
    public static bool HasSession(this HttpContext context) => context.User.Identity?.AuthenticationType == BrowserSetup.Scheme;

    /// <summary>What a form must send as its <see cref="Field"/>. It must be asked for before the response starts.</summary>
    public static string ForgeryToken(this HttpContext context) =>
        context.RequestServices.GetRequiredService<IAntiforgery>().GetAndStoreTokens(context).RequestToken!;

    public static async Task PassAsync(HttpContext context, RequestDelegate next)
    {
        if (context.HasSession() && !HttpMethods.IsGet(context.Request.Method) && !HttpMethods.IsHead(context.Request.Method))
        {
            await RefuseUnlessGenuineAsync(context);
        }

        await next(context);
    }

    /// <exception cref="LedgerException">The request lacks the token, or the browser says that it comes from another site.</exception>
    public static async Task RefuseUnlessGenuineAsync(HttpContext context)
    {
        var refusal = new LedgerException(LedgerError.NotAllowed, "this form did not come from this server's page; load the page again");
        if (context.Request.Headers["Sec-Fetch-Site"].ToString() is not ("" or "same-origin" or "none"))
        {
            throw refusal;
        }

        try
        {
            await context.RequestServices.GetRequiredService<IAntiforgery>().ValidateRequestAsync(context);
        }
        catch (AntiforgeryValidationException)
        {
            throw refusal;
        }
    }
}
