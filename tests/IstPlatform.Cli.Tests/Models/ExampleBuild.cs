namespace IstPlatform.Cli.Tests.Models;

/// <summary>examples/model, built as an outsider would build it: outside the checkout, from the packed packages alone.</summary>
public sealed class ExampleBuild : IAsyncLifetime
{
    private readonly Workspace here = new() { Variables = { ["MSBUILDDISABLENODEREUSE"] = "1", ["DOTNET_CLI_TELEMETRY_OPTOUT"] = "1" } };

    public static string Source { get; } = Path.Combine(Repository.Root, "examples", "model");

    /// <summary>The folder that the build made.</summary>
    public string Folder => here["build"];

    public async ValueTask InitializeAsync()
    {
        // The packages are made from the build that is under test, and nothing is written in the checkout.
        foreach (var name in new[] { "Numerics", "Procedures", "Modelling" })
        {
            (await DotnetAsync(
                "pack", Path.Combine(Repository.Root, "src", $"IstPlatform.{name}"), "--no-build", "-o", here["feed"],
                "-c", new DirectoryInfo(AppContext.BaseDirectory).Name, $"-p:NuspecOutputPath={here["nuspecs"]}/")).With(0);
        }

        // Our packages come from that feed, and the analyzer from those that the checkout has restored.
        var restored = Environment.GetEnvironmentVariable("NUGET_PACKAGES")
            ?? Path.Combine(Environment.GetFolderPath(Environment.SpecialFolder.UserProfile), ".nuget", "packages");
        File.WriteAllText(here["nuget.config"], $"""
            <configuration>
              <packageSources><clear /><add key="feed" value="feed" /><add key="restored" value="{restored}" /></packageSources>
              <packageSourceMapping>
                <packageSource key="feed"><package pattern="IstPlatform.*" /></packageSource>
                <packageSource key="restored"><package pattern="*" /></packageSource>
              </packageSourceMapping>
            </configuration>
            """);
        File.Copy(Path.Combine(Repository.Root, ".editorconfig"), here[".editorconfig"]);
        (await BuildAsync("build")).With(0);
    }

    public ValueTask DisposeAsync()
    {
        here.Dispose();
        return default;
    }

    /// <summary>Builds a copy of the example, under the checkout's own analyzers and style rules.</summary>
    internal Task<Ended> BuildAsync(string output, Func<string, string>? edit = null)
    {
        var project = Directory.CreateDirectory(here[$"{output}-source"]).FullName;
        foreach (var file in Directory.GetFiles(Source))
        {
            var text = File.ReadAllText(file);
            File.WriteAllText(Path.Combine(project, Path.GetFileName(file)), edit?.Invoke(text) ?? text);
        }

        string[] strict = edit is not null ? [] :
        [
            "-warnaserror", "-p:AnalysisLevel=10.0-recommended", "-p:EnforceCodeStyleInBuild=true", "-p:GenerateDocumentationFile=true",
            "-p:NoWarn=CS1591%3BCS1573",
        ];
        return DotnetAsync(["build", project, "-c", "Release", "-o", here[output], "--packages", here["packages"], .. strict]);
    }

    private async Task<Ended> DotnetAsync(params string[] words)
    {
        using var process = here.StartProgram(Repository.Dotnet, [.. words, "-v", "quiet", "--disable-build-servers"]);
        return await Workspace.EndOfAsync(process);
    }
}
