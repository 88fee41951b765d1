using System.Text;
using Google.Protobuf;
using Grpc.Core;
using IstPlatform.Client;
using IstPlatform.Ledger.Engines;
using IstPlatform.Studies;
using static IstPlatform.Server.Tests.Audit.AuditCalls;
using static IstPlatform.Server.Tests.TestServer;

namespace IstPlatform.Server.Tests.Audit;

public sealed class KeptEngineTests(SharedServer shared)
{
    private static readonly EngineFiles Msyr = EngineFiles.Of(ModelCatalog.Bundled.Find("msyr")!);

    [Fact]
    public void An_engine_has_one_model_with_all_that_reads_and_computes_it_and_nothing_of_the_host()
    {
        string[] ours = ["Engine", "Modelling", "Models.Msyr", "Numerics", "Procedures", "Studies"];

        Assert.Equal(
            [.. ours.Select(name => $"IstPlatform.{name}"), "Sep", "YamlDotNet", "csFastFloat"],
            Msyr.Listing.Assemblies.Select(each => each.Name));
        Assert.True(Msyr.Listing.Bundled);
    }

    [Fact]
    public void The_list_of_trusted_engines_loses_only_the_model_that_is_removed()
    {
        using var folder = new TemporaryFolder();
        var (trust, models) = (new EngineTrust(folder["new/list"]), ModelCatalog.Bundled.All);

        Parallel.ForEach(models.Concat(models), trust.Add);
        trust.Remove("msyr");

        Assert.Equal(models.Select(model => model.Name != "msyr"), models.Select(model => trust.Has(EngineFiles.Of(model).Hash)));
        Assert.Equal(models.Count - 1, File.ReadAllLines(trust.Path).Length);
    }

    [Fact]
    public async Task A_ledger_keeps_an_engine_once_and_both_verifiers_find_it_altered()
    {
        await using var server = await StartAsync(adjust: options => options with { StudyReader = new StudyReader() });
        var first = await RunMsyrAsync(server, "first");
        await RunMsyrAsync(server, "second");
        var (bundle, hash) = (await server.ExportAsync("first"), Msyr.Hash.ToString());
        var files = Unzip(bundle);

        Assert.Equal(Msyr.Listing.Assemblies.Length + 1, (await server.QueryAsync<int>(
            "select size from ist.artifacts where review = 'engines'")).Count);
        Assert.Equal([hash], (await server.VerifyAsync("second")).Engines);
        Assert.Contains($"\"engine\":\"{hash}\"", Encoding.UTF8.GetString(files["events.jsonl"]));
        Assert.Contains($"engines/{hash}/engine.json", Encoding.UTF8.GetString(files["ro-crate-metadata.json"]));
        Assert.Equal($"intact {first.Run.Seal.Code}\n", await TheirVerdictAsync(bundle));

        var smuggled = Zip(files.Append(new($"engines/{hash}/More.dll", [1])));
        Assert.EndsWith("More.dll was inserted: no event names it", (await InspectAsync(smuggled)).Problems.Single());
        files[$"engines/{hash}/Sep.dll"][^1] ^= 1;
        Assert.Contains("Sep.dll of engine", await TheirVerdictAsync(Zip(files)));
        await RefusedAsync(ErrorReasons.BundleDamaged, () => shared.Server.ImportAsync(Zip(files)));

        await server.QueryAsync<int>("alter table ist.artifacts disable trigger append_only; "
            + "update ist.artifacts set size = size - 1 where review = 'engines' and size > 100000");
        Assert.StartsWith($"engine {hash} is damaged", (await server.VerifyAsync("second")).Problems.Single());
    }

    [Fact]
    public async Task A_users_model_goes_into_a_bundle_only_on_request()
    {
        var review = (await shared.Server.RunAsync(Small())).ReviewId;

        var (usual, asked) = (await FirstPartAsync(withModels: false), await FirstPartAsync(withModels: true));

        Assert.Empty(usual.Engines.Concat(asked.AbsentEngines));
        Assert.Equal(usual.AbsentEngines.Single(), asked.Engines.Single());
        Assert.DoesNotContain(Unzip(usual.Chunk.ToByteArray()).Keys, name => name.EndsWith(".dll", StringComparison.Ordinal));

        async Task<V1.ExportReviewResponse> FirstPartAsync(bool withModels)
        {
            using var call = shared.Server.Client.Audit.ExportReview(
                new() { Review = review, WithModels = withModels }, cancellationToken: Stop);
            return await call.ResponseStream.ReadAllAsync(Stop).FirstAsync(Stop);
        }
    }

    private static Task<V1.Operation> RunMsyrAsync(TestServer server, string name) => server.RunAsync(new V1.StartRunRequest
    {
        Study = new()
        {
            Review = name,
            Files =
            {
                new V1.StudyFile
                {
                    Path = "study.yaml",
                    Content = ByteString.CopyFrom(Unzip(File.ReadAllBytes(
                        Path.Combine(Repository.Root, "tests", "fixtures", "release-0.1.0", "msyr.zip")))["study/study.yaml"]),
                },
            },
        },
    });

    private static async Task<string> TheirVerdictAsync(byte[] bundle)
    {
        using var folder = new TemporaryFolder();
        await File.WriteAllBytesAsync(folder["review.zip"], bundle, Stop);
        var (_, output, _) = await NodeProgram.RunAsync("tests/verifier/verify.mjs", [folder["review.zip"]]);
        return output;
    }
}
