using System.IO.Compression;
using System.Text.Json;

namespace IstPlatform.Cli.Tests.Audit;

/// <summary>This build makes a review, and a later one, in which the MSYR model has other numbers, audits it.</summary>
[Trait("Tier", "Long")]
public sealed class EngineTests(EngineTests.Builds builds) : IClassFixture<EngineTests.Builds>
{
    private const string List = "IST_TRUSTED_ENGINES";

    private readonly OtherBuild later = builds.Later;

    [Fact]
    public async Task A_later_build_replays_a_bundle_through_its_engine_only_with_leave()
    {
        string[] verify = ["verify", builds.Bundle, "--replay", "all", "--format", "json"];
        builds.Auditor.Variables[List] = builds.Auditor["no-list"];

        var refused = Run((await later.IstAsync(verify)).With(1).Json);
        var allowed = Run((await later.IstAsync([.. verify, "--allow-engine", builds.Engine.ToUpperInvariant()])).With(0).Json);

        Assert.True(refused.GetProperty("largest_relative_difference").GetDouble() > 1e-3);
        Assert.Contains($"add --allow-engine {builds.Engine}, or --engine DIR", Text(refused, "description"));
        Assert.Equal("this_build", EngineOf(refused).Trust);
        Assert.NotEqual(builds.Engine, EngineOf(refused).Hash);
        Assert.Equal((builds.Engine, "allowed"), EngineOf(allowed));
        Assert.Equal(0, allowed.GetProperty("largest_difference").GetDouble());
        Assert.False(File.Exists(builds.Auditor["no-list"]));

        // On the machine that ran the first build, that build is on the list.
        builds.Auditor.Variables[List] = builds.Author.Variables[List];
        Assert.Equal((builds.Engine, "installed"), EngineOf(Run((await later.IstAsync(verify)).With(0).Json)));
    }

    [Fact]
    public async Task A_bundle_without_engines_keeps_the_first_format_and_replays_with_the_folder_of_its_release()
    {
        var bare = builds.Author["bare.zip"];
        var exported = await builds.Author.JsonAsync("export", "msyr", "--out", bare, "--no-engines");
        string[] verify = ["verify", bare, "--replay", "all", "--format", "json"];
        builds.Auditor.Variables[List] = builds.Auditor["no-list"];

        var lacking = Run((await later.IstAsync([.. verify, "--allow-engine", builds.Engine])).With(1).Json);
        var named = Run((await later.IstAsync([.. verify, "--engine", later.Folder, "--engine", OtherBuild.ThisBuild])).With(0).Json);

        Assert.Equal(builds.Engine, exported.GetProperty("absent_engines")[0].GetString());
        Assert.Contains("did not come with the review", Text(lacking, "description"));
        Assert.Equal((builds.Engine, "named"), EngineOf(named));
        Assert.Contains("not the folder that holds", (await later.IstAsync([.. verify, "--engine", "."])).With(2).Errors);
        using var zip = ZipFile.OpenRead(bare);
        Assert.Equal(2, JsonDocument.Parse(zip.GetEntry("bundle.json")!.Open()).RootElement.GetProperty("format").GetInt32());
        Assert.DoesNotContain(zip.Entries, entry => entry.FullName.StartsWith("engines/", StringComparison.Ordinal));
    }

    [Fact]
    public async Task An_altered_engine_fails_verification_and_is_not_run()
    {
        var altered = builds.Auditor["altered.zip"];
        File.Copy(builds.Bundle, altered);
        using (var zip = ZipFile.Open(altered, ZipArchiveMode.Update))
        {
            var name = $"engines/{builds.Engine}/IstPlatform.Models.Msyr.dll";
            zip.GetEntry(name)!.Delete();
            zip.CreateEntryFromFile(Path.Combine(later.Folder, "IstPlatform.Models.Msyr.dll"), name);
        }

        var found = (await later.IstAsync("verify", altered, "--replay", "all", "--allow-engine", builds.Engine, "--format", "json"))
            .With(1).Json;

        Assert.Equal(
            $"engine {builds.Engine} is damaged: IstPlatform.Models.Msyr.dll has been altered",
            found.GetProperty("problems")[0].GetString());
        Assert.Equal(0, found.GetProperty("replays").GetArrayLength());
    }

    [Fact]
    public async Task Importing_adopting_and_carrying_on_a_review_give_its_engine_no_trust()
    {
        builds.Auditor.Variables[List] = builds.Auditor["list"];
        (await later.IstAsync("import", builds.Bundle)).With(0);
        (await later.IstAsync("adopt", "msyr", "-m", "agreed")).With(0);
        (await later.IstAsync("run", builds.Author["msyr"], "--replicates", "4")).With(0);

        var refused = (await later.IstAsync("replay", builds.Id, "--format", "json")).With(1).Json;
        var traced = (await later.IstAsync("explain", builds.Id, "--replicate", "2", "--allow-engine", builds.Engine, "--format", "json"))
            .With(0).Json;
        var both = (await later.IstAsync("verify", "msyr", "--replay", "all", "--allow-engine", builds.Engine, "--format", "json"))
            .With(0).Json;

        Assert.Contains("was not run, because it is not on the list", Text(refused, "description"));
        Assert.Equal([EngineOf(refused).Hash], File.ReadAllLines(builds.Auditor["list"]).Select(line => line.Split(' ')[0]));
        Assert.Equal(builds.Engine, Text(traced, "engine"));
        Assert.All(traced.GetProperty("lineage").EnumerateArray(), step => Assert.Equal(builds.Engine, Text(step, "engine")));
        Assert.True(traced.GetProperty("replicate").GetProperty("identical").GetBoolean());
        Assert.Equal((builds.Engine, "allowed"), EngineOf(traced.GetProperty("replicate")));
        Assert.Equal(2, both.GetProperty("engines").GetArrayLength());
    }

    internal static string Text(JsonElement found, string name) => found.GetProperty(name).GetString()!;

    internal static (string Hash, string Trust) EngineOf(JsonElement found) =>
        (Text(found.GetProperty("engine"), "hash"), Text(found.GetProperty("engine"), "trust"));

    private static JsonElement Run(JsonElement verification) => verification.GetProperty("replays").EnumerateArray()
        .Single(replay => Text(replay, "subject").StartsWith("the run", StringComparison.Ordinal));

    public sealed class Builds : IAsyncLifetime
    {
        internal Workspace Author { get; private set; } = null!;

        internal Workspace Auditor { get; private set; } = null!;

        internal OtherBuild Later { get; private set; } = null!;

        internal string Bundle => Author["review.zip"];

        internal string Engine { get; private set; } = "";

        internal string Id { get; private set; } = "";

        public async ValueTask InitializeAsync()
        {
            (Author, Auditor) = (await Workspace.WithDatabaseAsync(), await Workspace.WithDatabaseAsync());
            (Author.Variables[List], Later) = (Author["list"], new OtherBuild(Auditor));
            await Later.ChangeModelAsync("Msyr", "Math.Sqrt(", "0.9 * Math.Sqrt(");
            using var study = ZipFile.OpenRead(FirstReleaseTests.Bundle("msyr"));
            Directory.CreateDirectory(Author["msyr"]);
            study.GetEntry("study/study.yaml")!.ExtractToFile(Author["msyr/study.yaml"]);
            (await Author.IstAsync("run", "msyr")).With(0);
            Engine = (await Author.JsonAsync("export", "msyr", "--out", Bundle)).GetProperty("engines")[0].GetString()!;
            Id = (await Author.IstAsync("results", "msyr", "--format", "csv")).With(0).Output.Split('\n')[1].Split(',')[7];
        }

        public ValueTask DisposeAsync()
        {
            Author.Dispose();
            Auditor.Dispose();
            return default;
        }
    }
}
