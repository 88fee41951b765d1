using IstPlatform.Ledger;
using Microsoft.AspNetCore.Http;

namespace IstPlatform.Server.Access;

/// <summary>Refuses a request that another site may have made a browser send.</summary>
internal static class CrossSiteRequests
{
    public const string Field = "csrf";
    private const string Header = "X-CSRF-Token";

    /// <summary>Only a page that was served to the holder of the cookie can know it, and it does not reveal the cookie.</summary>
    public static string TokenOf(string cookie) => Convert.ToHexStringLower(Secrets.Hash($"forgery/{cookie}"));

    /// <param name="expected">Null where the browser lacks the cookie.</param>
    /// <exception cref="LedgerException">The request could change something, and lacks the token or comes from another site.</exception>
    public static async Task RefuseUnlessGenuineAsync(HttpContext context, string? expected)
    {
        var request = context.Request;
        if (HttpMethods.IsGet(request.Method) || HttpMethods.IsHead(request.Method))
        {
            return;
        }

        var isOurs = request.Headers["Sec-Fetch-Site"].ToString() is "" or "same-origin" or "none";
        if (!isOurs || expected is null || !Secrets.Match(expected, await OfferedAsync(request)))
        {
            throw new LedgerException(LedgerError.NotAllowed, "this form did not come from this server's page; load the page again");
        }
    }

    private static async Task<string> OfferedAsync(HttpRequest request)
    {
        if (request.Headers[Header] is [{ } offered])
        {
            return offered;
        }

        try
        {
            return request.HasFormContentType ? (await request.ReadFormAsync(request.HttpContext.RequestAborted))[Field].ToString() : "";
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            return "";
        }
    }
}
