using System.IO.Compression;
using IstPlatform.Server.Audit;
using IstPlatform.Server.Tests.Toy;
using IstPlatform.Studies;
using static IstPlatform.Server.Tests.TestServer;

namespace IstPlatform.Server.Tests.Audit;

internal static class AuditCalls
{
    /// <summary>One trial, two variants and a threshold run, over three replicates.</summary>
    public static ToyStudy Small() => new() { Replicates = 3, Trials = [new("T1", 100)], Variants = [new("V0", 0), new("V1", 0.3)] };

    public static async Task<V1.Verification> VerifyAsync(this TestServer server, string review, string seal = "", bool replay = false) =>
        await server.Client.Audit.VerifyReviewAsync(
            new() { Review = review, ExpectedSeal = seal, ReplayAll = replay }, cancellationToken: Stop);

    public static async Task<V1.Explanation> ExplainAsync(this TestServer server, string id, int replicate = 0) =>
        await server.Client.Audit.ExplainResultAsync(new() { Id = id, Replicate = replicate }, cancellationToken: Stop);

    public static async Task<V1.Replay> ReplayAsync(this TestServer server, string id) =>
        await server.Client.Audit.ReplayResultAsync(new() { Id = id }, cancellationToken: Stop);

    public static async Task<V1.Review> ReviewAsync(this TestServer server, string review) =>
        await server.Client.Reviews.GetReviewAsync(new() { Review = review }, cancellationToken: Stop);

    public static async Task<V1.Result> DepletionAsync(this TestServer server, ToyStudy study, string variant = "V1") =>
        (await server.ResultsAsync(study)).Runs.First(run => run.Variant == variant).Results[0];

    public static async Task<byte[]> ExportAsync(this TestServer server, string review)
    {
        var bundle = new MemoryStream();
        await server.Client.ExportAsync(review, bundle, Stop);
        return bundle.ToArray();
    }

    public static Task<V1.Review> ImportAsync(this TestServer server, byte[] bundle) =>
        server.Client.ImportAsync(new MemoryStream(bundle), Stop);

    public static Task<V1.Verification> InspectAsync(byte[] bundle, V1.VerifyReviewRequest? request = null, IStudyReader? reader = null) =>
        Inspection.OfBundleAsync(new MemoryStream(bundle), request ?? new(), reader ?? new ToyReader(), Stop);

    public static Dictionary<string, byte[]> Unzip(byte[] bundle)
    {
        using var zip = new ZipArchive(new MemoryStream(bundle));
        return zip.Entries.ToDictionary(entry => entry.FullName, entry =>
        {
            using var content = entry.Open();
            var bytes = new byte[entry.Length];
            content.ReadExactly(bytes);
            return bytes;
        });
    }

    public static byte[] Zip(IEnumerable<KeyValuePair<string, byte[]>> files)
    {
        var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, content) in files)
            {
                using var entry = zip.CreateEntry(name, CompressionLevel.Fastest).Open();
                entry.Write(content);
            }
        }

        return bytes.ToArray();
    }
}

/// <summary>A server that one class of tests may damage, or give another model.</summary>
public sealed class PrivateServer : IAsyncLifetime
{
    public TestServer Server { get; private set; } = null!;

    public DriftingReader Reader { get; } = new();

    public async ValueTask InitializeAsync() =>
        Server = await TestServer.StartAsync(adjust: options => options with { StudyReader = Reader });

    public ValueTask DisposeAsync() => Server.DisposeAsync();
}
