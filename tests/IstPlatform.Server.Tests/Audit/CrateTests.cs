using System.Text.Json.Nodes;
using IstPlatform.Studies;
using IstPlatform.Studies.Files;
using static IstPlatform.Server.Tests.TestServer;

namespace IstPlatform.Server.Tests.Audit;

public sealed class CrateTests
{
    [Fact]
    public async Task A_JSON_LD_reader_with_the_context_of_version_1_1_drops_nothing_and_finds_the_credit()
    {
        var script = TestPrograms.Script("read-crate.js", "jsonld");
        await using var server = await StartAsync(adjust: options => options with { StudyReader = new StudyReader() });
        var files = StudyFolder.Read(Repository.Study("brydes")).Files!.Contents
            .Select(file => new V1.StudyFile { Path = file.Key, Content = Google.Protobuf.ByteString.CopyFrom(file.Value) });
        var run = await server.RunAsync(
            new V1.StartRunRequest { Study = new() { Files = { files }, Replicates = 1 }, Trials = { "Br03" }, Variants = { "V0" } });
        using var folder = new TemporaryFolder();
        File.WriteAllBytes(folder["crate.json"], AuditCalls.Unzip(await server.ExportAsync(run.ReviewId))["ro-crate-metadata.json"]);

        var (code, output, errors) = await NodeProgram.RunAsync(script, [folder["crate.json"]]);

        Assert.True(code == 0, errors);
        var root = JsonNode.Parse(output)!.AsArray().Single(entity => (string?)entity!["@id"] == "arcp://name,crate/")!;
        var credit = (string)root["http://schema.org/creditText"]![0]!["@value"]!;
        Assert.Contains("International Whaling Commission", credit);
        Assert.Contains(credit[..40], (string?)root["http://schema.org/description"]![0]!["@value"]);
    }
}
