using Google.Protobuf;
using Grpc.Core;
using IstPlatform.Ledger.Reviews;
using IstPlatform.Server.Access;
using IstPlatform.Server.Api;

namespace IstPlatform.Server.Reports;

internal sealed class ReportApi(ReviewAccess access, ReportCache cache, ReportFiles files) : V1.ReportService.ReportServiceBase
{
    private const int ChunkBytes = 1 << 20;

    public override async Task RenderReport(
        V1.RenderReportRequest request, IServerStreamWriter<V1.RenderReportResponse> responseStream, ServerCallContext context)
    {
        var cancellation = context.CancellationToken;
        var report = await cache.OpenAsync(await access.GetAsync(context.Caller(), request.Review, Role.Reader, cancellation), request.AsOf,
            cancellation);
        var changes = request.CompareRevision == 0 ? null : await files.ChangesAsync(report, request.CompareRevision, cancellation);
        await responseStream.WriteAsync(new V1.RenderReportResponse { Edition = report.Data.Edition }, cancellation);
        var brief = request.Extent == V1.ReportExtent.Brief
            || (request.Extent == V1.ReportExtent.AsDeclared && report.Data.Layout?.IsBrief == true);
        await files.WriteAsync(report, changes, request.Path.Length > 0 ? request.Path : null, SendAsync, cancellation, brief);

        async Task SendAsync(string path, byte[] bytes)
        {
            for (var at = 0; at < bytes.Length; at += ChunkBytes)
            {
                var chunk = UnsafeByteOperations.UnsafeWrap(bytes.AsMemory(at, Math.Min(ChunkBytes, bytes.Length - at)));
                await responseStream.WriteAsync(new V1.RenderReportResponse { Path = path, Chunk = chunk }, cancellation);
            }
        }
    }
}
