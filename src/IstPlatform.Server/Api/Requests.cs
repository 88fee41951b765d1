using System.Buffers.Text;
using System.Diagnostics;
using System.Text.Json;
using Grpc.Core;
using IstPlatform.Ledger;
using IstPlatform.Ledger.Events;
using IstPlatform.Modelling.Computations;
using IstPlatform.Server.Access;

namespace IstPlatform.Server.Api;

/// <summary>The fields that many requests share.</summary>
internal static class Requests
{
    private const int LongestReason = 10_000;

    public static Caller Caller(this ServerCallContext context) => context.GetHttpContext().Caller();

    /// <param name="toDo">Completes "only an administrator may".</param>
    public static void RequireAdministrator(this ServerCallContext context, string toDo)
    {
        if (!context.Caller().IsAdmin)
        {
            throw new LedgerException(LedgerError.NotAllowed, $"only an administrator may {toDo}");
        }
    }

    /// <summary>The same caller, method and request id always give the same cause, which is how a repeat is known.</summary>
    public static Provenance Provenance(this ServerCallContext context, string requestId, string reason)
    {
        var id = Guid.NewGuid();
        if (requestId.Length > 0 && !Guid.TryParse(requestId, out id))
        {
            throw LedgerException.Invalid("request_id", "request_id must be a UUID");
        }

        var actor = context.Caller().Name;
        return reason.Length <= LongestReason
            ? new Provenance(actor, reason.Trim(), Canonical.Hash(new[] { actor, context.Method, id.ToString() }).ToString()[..16],
                Activity.Current!.TraceId.ToString())
            : throw LedgerException.Invalid("reason", $"a reason may have at most {LongestReason} characters");
    }

    public static int PageSize(int requested, int usual, int most) => requested switch
    {
        < 0 => throw LedgerException.Invalid("page_size", "page_size must not be negative"),
        0 => usual,
        _ => Math.Min(requested, most),
    };

    public static string PageToken<T>(T place) => Base64Url.EncodeToString(Canonical.ToBytes(place));

    /// <summary>The place that a page token holds; null for the first page.</summary>
    public static T? Place<T>(string token, Func<T, bool> isValid)
        where T : class
    {
        try
        {
            return token.Length == 0 ? null : Canonical.FromBytes<T>(Base64Url.DecodeFromChars(token)) is var place
                && isValid(place) ? place : throw Refusal();
        }
        catch (Exception error) when (error is FormatException or JsonException)
        {
            throw Refusal();
        }

        static LedgerException Refusal() => LedgerException.Invalid("page_token", "page_token is not one that this list gave");
    }
}
