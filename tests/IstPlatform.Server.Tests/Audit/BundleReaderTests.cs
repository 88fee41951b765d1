using System.Buffers.Binary;
using System.Text;
using System.Text.Json.Nodes;
using Grpc.Core;
using IstPlatform.Client;
using IstPlatform.Modelling.Computations;
using static IstPlatform.Server.Tests.Audit.AuditCalls;
using static IstPlatform.Server.Tests.TestServer;

namespace IstPlatform.Server.Tests.Audit;

/// <summary>What the reader makes of the stored bundle once it has been spoilt. None of this has a database.</summary>
public sealed class BundleReaderTests
{
    private readonly byte[] bundle = File.ReadAllBytes(FixtureTests.PathOf("review.zip"));

    /// <summary>Edits the events, and mends the index as a forger would.</summary>
    internal static byte[] WithEvents(byte[] bundle, Action<List<string>> edit)
    {
        var files = Unzip(bundle);
        var lines = Encoding.ASCII.GetString(files["events.jsonl"]).Split('\n')[..^1].ToList();
        edit(lines);
        files["events.jsonl"] = Encoding.ASCII.GetBytes(string.Concat(lines.Select(line => $"{line}\n")));
        var index = JsonNode.Parse(files["bundle.json"])!;
        index["events"] = Digest.Of(files["events.jsonl"]).ToString();
        files["bundle.json"] = Encoding.ASCII.GetBytes(index.ToJsonString());
        return Zip(files);
    }

    [Theory]
    [InlineData("../outside", "leaves the bundle's folder")]
    [InlineData("/etc/outside", "leaves the bundle's folder")]
    [InlineData("study/../../outside", "leaves the bundle's folder")]
    [InlineData("study\\..\\outside", "leaves the bundle's folder")]
    [InlineData("C:/outside", "leaves the bundle's folder")]
    [InlineData("events.jsonl", "twice")]
    [InlineData("study/advice.txt", "no event names it")]
    public async Task A_file_that_does_not_belong_is_refused(string name, string said) =>
        Assert.Contains(said, (await InspectAsync(Zip([.. Unzip(bundle), new(name, [1])]))).Problems.Single());

    [Fact]
    public async Task A_bundle_that_was_unpacked_and_zipped_again_is_intact() =>
        Assert.True((await InspectAsync(Zip([new("study/", []), new("artifacts/", []), .. Unzip(bundle).Reverse()]))).Intact);

    [Fact]
    public async Task The_readable_copy_of_the_study_is_checked() => Assert.Contains(
        "study/study.yaml is not the file", (await InspectAsync(
            Zip(new Dictionary<string, byte[]>(Unzip(bundle)) { ["study/study.yaml"] = [] }))).Problems[0]);

    [Fact]
    public async Task A_newer_format_is_refused()
    {
        var newer = Zip(new Dictionary<string, byte[]> { ["bundle.json"] = """{"format":3,"review":{"shape":"unknown"}}"""u8.ToArray() });

        Assert.Contains(
            "this bundle has format 3", (await RefusedAsync(ErrorReasons.NewerFormat, () => InspectAsync(newer))).Status.Detail);
    }

    [Fact]
    public async Task A_size_beyond_the_limit_is_refused_before_anything_is_unpacked()
    {
        // The unpacked size lies 24 bytes into an entry of the central directory.
        BinaryPrimitives.WriteUInt32LittleEndian(bundle.AsSpan(bundle.AsSpan().LastIndexOf("PK\x01\x02"u8) + 24), (1u << 30) + 1);

        Assert.Contains("at most 1 GiB each", (await RefusedAsync(ErrorReasons.InvalidField, () => InspectAsync(bundle))).Status.Detail);
    }

    [Fact]
    public async Task Spoilt_bytes_give_a_refusal_or_the_same_history()
    {
        var (random, sound) = (new Random(1), await InspectAsync(bundle));
        var directory = bundle.AsSpan().IndexOf("PK\x01\x02"u8);
        var refused = 0;
        for (var i = 0; i < 150; i++)
        {
            var spoilt = bundle[..(i % 10 == 0 ? random.Next(directory + 1, bundle.Length) : bundle.Length)];
            for (var flips = random.Next(1, 4); flips > 0; flips--)
            {
                spoilt[random.Next(i % 2 == 0 ? directory : 0, spoilt.Length)] ^= (byte)random.Next(1, 256);
            }

            var found = await TryInspectAsync(spoilt);
            refused += found?.Intact == true ? 0 : 1;
            Assert.True(found?.Intact != true || found.Equals(sound));
        }

        Assert.InRange(refused, 75, 150);
    }

    [Fact]
    public async Task No_change_to_a_member_of_a_sealed_event_passes_or_crashes()
    {
        var random = new Random(2);
        string[] values = ["null", "-7", "1e99", "\"\"", "\"\\u0000\"", "[]", "[null]", "{}", "true", "2147483647"];
        for (var i = 0; i < 150; i++)
        {
            var (before, after) = ("", "");
            var spoilt = WithEvents(bundle, lines =>
            {
                var at = random.Next(lines.Count);
                var root = JsonNode.Parse(lines[at])!.AsObject();
                before = root.ToJsonString();
                var members = root.Concat(root["data"]!.AsObject()).Select(member => member.Value!).ToList();
                members[random.Next(members.Count)].ReplaceWith(JsonNode.Parse(values[random.Next(values.Length)]));
                lines[at] = after = root.ToJsonString();
            });

            Assert.True(before == after || (await TryInspectAsync(spoilt))?.Intact != true, after);
        }
    }

    /// <summary>Null for a refusal. Any other exception fails the test.</summary>
    private static async Task<V1.Verification?> TryInspectAsync(byte[] bytes)
    {
        try
        {
            return await InspectAsync(bytes);
        }
        catch (RpcException error) when (error.Reason() is ErrorReasons.InvalidField or ErrorReasons.NewerFormat)
        {
            return null;
        }
    }
}
