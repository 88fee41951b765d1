using Google.Protobuf;
using Google.Protobuf.WellKnownTypes;
using Google.Rpc;
using IstPlatform.Client;
using IstPlatform.Server.Access;
using Microsoft.AspNetCore.Http;

namespace IstPlatform.Server.Api;

/// <summary>Shortens an error that travels in gRPC's trailers. By default nginx takes 4 KiB of them, and answers 502 to more.</summary>
internal static class ErrorTrailers
{
    /// <summary>Leaves room for the other headers.</summary>
    internal const int MostBytes = 3500;

    /// <summary>JSON has its error in the body, and no proxy stands before the owner's socket.</summary>
    public static Status For(HttpContext context, Status status) =>
        context.IsGrpc() && !context.IsFromOwner() ? Fit(status) : status;

    internal static Status Fit(Status status)
    {
        var fitted = status;
        for (var most = 2000; SizeOf(fitted) > MostBytes && most > 0; most = most * 7 / 8)
        {
            fitted = new Status
            {
                Code = status.Code,
                Message = Errors.Shortened(status.Message, most),
                Details = { status.Details.Select(detail => Any.Pack(Shorten(detail.Unpack(ApiSetup.Details), most))) },
            };
        }

        return fitted;
    }

    /// <summary>The message goes once by itself, percent-encoded, and again with the details in base 64.</summary>
    internal static int SizeOf(Status status) => Uri.EscapeDataString(status.Message).Length + ((status.CalculateSize() + 2) / 3 * 4);

    /// <param name="most">How many characters a text may have, and how many bytes a list.</param>
    private static IMessage Shorten(IMessage detail, int most)
    {
        switch (detail)
        {
            case ErrorInfo info:
                info.Metadata[ErrorReasons.Shortened] = "true";
                return info;
            case V1.StudyFaults all:
                var listed = Errors.Fitting(all.Faults, most);
                return new V1.StudyFaults { Faults = { listed }, Omitted = all.Omitted + all.Faults.Count - listed.Count };
            case V1.StaleBase stale:
                return new V1.StaleBase { BaseRevision = stale.BaseRevision, Revisions = { Errors.Fitting(stale.Revisions, most) } };
            case BadRequest faulty:
                foreach (var each in faulty.FieldViolations)
                {
                    (each.Field, each.Description) = (Errors.Shortened(each.Field, most), Errors.Shortened(each.Description, most));
                }

                return faulty;
            default:
                return detail;
        }
    }
}
