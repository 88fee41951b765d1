using System.Globalization;
using IstPlatform.Reports.Streaming;
using IstPlatform.Server.Access;
using IstPlatform.Server.Api;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace IstPlatform.Server.Tables;

/// <summary>Serves the long tables as plain files, which R and Python read as they are. JSON would wrap their bytes in base 64.</summary>
internal static class TableRoutes
{
    private static readonly (string Extension, V1.TableFormat Format, string ContentType)[] Formats =
    [
        ("csv", V1.TableFormat.Csv, "text/csv; charset=utf-8"), ("parquet", V1.TableFormat.Parquet, "application/vnd.apache.parquet"),
    ];

    public static void MapOn(WebApplication app)
    {
        app.MapGrpcService<TableApi>();
        foreach (var (extension, format, type) in app.Services.GetRequiredService<ServerOptions>().HttpPort is null ? [] : Formats)
        {
            var exports = app.Services.GetRequiredService<TableExports>();
            app.MapGet($"/v1/reviews/{{review}}/replicates.{extension}", context => exports.ReplicatesAsync(
                context.Caller(), QueryRequest.Read<V1.ExportReplicatesRequest>(context.Request), To(context.Response, format, type),
                context.RequestAborted));
            app.MapGet($"/v1/reviews/{{review}}/fits.{extension}", context => exports.FitsAsync(
                context.Caller(), QueryRequest.Read<V1.ExportFitsRequest>(context.Request), To(context.Response, format, type),
                context.RequestAborted));
        }
    }

    private static TableSink To(HttpResponse response, V1.TableFormat format, string type) => (edition, table) =>
    {
        response.ContentType = type;
        response.Headers["Ist-Revision"] = edition.Revision.ToString(CultureInfo.InvariantCulture);
        response.Headers["Ist-Seal"] = edition.Seal?.Code;
        response.Headers["Ist-Partial"] = edition.Partial ? "true" : "false";
        response.Headers["Ist-Caveats"] = string.Join(' ', table.Caveats);
        return new TableFile(table, edition, async bytes => await response.Body.WriteAsync(bytes, response.HttpContext.RequestAborted))
            .WriteAsync(format);
    };
}
