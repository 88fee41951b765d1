using System.Text;
using Google.Protobuf;
using Grpc.Core;
using IstPlatform.Modelling;
using IstPlatform.Studies;
using IstPlatform.Studies.Files;
using static IstPlatform.Server.Tests.TestServer;

[assembly: AssemblyFixture(typeof(IstPlatform.Server.Tests.Tables.StudyServer))]

namespace IstPlatform.Server.Tests.Tables;

/// <summary>A server with the bundled models, which is started when a test first needs it.</summary>
public sealed class StudyServer : IAsyncDisposable
{
    private readonly Lazy<Task<TestServer>> server = new(() =>
        StartAsync(adjust: options => options with { StudyReader = new StudyReader(), GrpcPort = 0, HttpPort = 0 }));

    public Task<TestServer> GetAsync() => server.Value;

    /// <param name="folder">Within the repository.</param>
    /// <param name="edit">Of study.yaml.</param>
    public static V1.Submission Submit(string folder, string review, int replicates, Func<string, string>? edit = null)
    {
        var study = new V1.Submission { Review = review, Replicates = replicates, Reason = "to see" };
        foreach (var (path, bytes) in StudyFolder.Read(Path.Combine(Repository.Root, folder)).Files!.Contents)
        {
            var content = path == StudyFiles.Manifest && edit is not null
                ? ByteString.CopyFromUtf8(edit(Encoding.UTF8.GetString(bytes)))
                : ByteString.CopyFrom(bytes);
            study.Files.Add(new V1.StudyFile { Path = path, Content = content });
        }

        return study;
    }

    public async ValueTask DisposeAsync()
    {
        if (server.IsValueCreated)
        {
            await (await server.Value).DisposeAsync();
        }
    }
}

internal static class TableCalls
{
    public static async Task<List<Dictionary<string, string>>> RowsAsync(this TestServer server, V1.ExportReplicatesRequest request) =>
        CsvTable.Rows(await BytesAsync(server.Client.Tables.ExportReplicates(request, cancellationToken: Stop)));

    public static async Task<List<Dictionary<string, string>>> RowsAsync(this TestServer server, V1.ExportFitsRequest request) =>
        CsvTable.Rows(await BytesAsync(server.Client.Tables.ExportFits(request, cancellationToken: Stop)));

    public static async Task<string> ReportFileAsync(this TestServer server, string review, string path)
    {
        using var call = server.Client.Reports.RenderReport(new() { Review = review, Path = path }, cancellationToken: Stop);
        return Encoding.UTF8.GetString(
            [.. (await call.ResponseStream.ReadAllAsync(Stop).ToListAsync(Stop)).SelectMany(each => each.Chunk)]);
    }

    public static async Task<byte[]> BytesAsync(AsyncServerStreamingCall<V1.TableChunk> call)
    {
        using (call)
        {
            return [.. (await call.ResponseStream.ReadAllAsync(Stop).ToListAsync(Stop)).SelectMany(each => each.Chunk)];
        }
    }
}
