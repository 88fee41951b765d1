using Google.Protobuf;
using Grpc.Core;
using IstPlatform.Reports.Streaming;
using IstPlatform.Server.Api;

namespace IstPlatform.Server.Tables;

internal sealed class TableApi(TableExports exports) : V1.TableService.TableServiceBase
{
    public override Task ExportReplicates(
        V1.ExportReplicatesRequest request, IServerStreamWriter<V1.TableChunk> responseStream, ServerCallContext context) =>
        exports.ReplicatesAsync(context.Caller(), request, To(responseStream, request.Format), context.CancellationToken);

    public override Task ExportFits(
        V1.ExportFitsRequest request, IServerStreamWriter<V1.TableChunk> responseStream, ServerCallContext context) =>
        exports.FitsAsync(context.Caller(), request, To(responseStream, request.Format), context.CancellationToken);

    private static TableSink To(IServerStreamWriter<V1.TableChunk> stream, V1.TableFormat format) => async (edition, table) =>
    {
        await stream.WriteAsync(new V1.TableChunk { Edition = edition, Caveats = { table.Caveats } });
        await new TableFile(
            table, edition, bytes => stream.WriteAsync(new V1.TableChunk { Chunk = UnsafeByteOperations.UnsafeWrap(bytes) }))
            .WriteAsync(format);
    };
}
