using System.Runtime.InteropServices;
using System.Text;
using System.Text.RegularExpressions;

namespace IstPlatform.Cli.Tests.Audit;

/// <summary>A copy of the program in a workspace, whose models a test may change.</summary>
internal sealed partial class OtherBuild
{
    private const string Usings = "global using System; global using System.Collections.Generic; global using System.IO; "
        + "global using System.Linq; global using System.Threading; global using System.Threading.Tasks;";

    private readonly Workspace here;

    public OtherBuild(Workspace here)
    {
        (this.here, Folder) = (here, Directory.CreateDirectory(here["build"]).FullName);
        foreach (var file in Directory.EnumerateFiles(ThisBuild))
        {
            File.Copy(file, Path.Combine(Folder, Path.GetFileName(file)));
        }
    }

    public static string ThisBuild { get; } = Path.GetDirectoryName(Repository.Program)!;

    public string Folder { get; }

    /// <summary>Puts a model's name in upper case within its assembly, so that this build reads none of its studies.</summary>
    public void HideModel(string name)
    {
        foreach (var path in Directory.GetFiles(Folder, "IstPlatform.Models.*.dll"))
        {
            var bytes = File.ReadAllBytes(path);
            if (bytes.AsSpan().IndexOf(Literal(name)) is >= 0 and var start)
            {
                Literal(name.ToUpperInvariant()).CopyTo(bytes, start);
                File.WriteAllBytes(path, bytes);
            }
        }

        // As ECMA-335, II.24.2.4, stores a short string literal.
        static byte[] Literal(string text) => [(byte)((2 * text.Length) + 1), .. Encoding.Unicode.GetBytes(text), 0];
    }

    /// <summary>Compiles a model again with one change and raised versions.</summary>
    public async Task ChangeModelAsync(string model, string before, string after)
    {
        var name = $"IstPlatform.Models.{model}";
        var sources = Directory.GetFiles(Path.Combine(Repository.Root, "src", "Models", name), "*.cs", SearchOption.AllDirectories)
            .Select(File.ReadAllText).ToList();
        Assert.Contains(sources, text => text.Contains(before, StringComparison.Ordinal));
        var changed = sources.Select(text => KindAndVersion().Replace(text.Replace(before, after, StringComparison.Ordinal), "$0 + 1"));
        var paths = new List<string>();
        foreach (var text in changed.Append(Usings))
        {
            paths.Add(here[$"source-{paths.Count}.cs"]);
            await File.WriteAllTextAsync(paths[^1], text, TestContext.Current.CancellationToken);
        }

        string[] published = ["Modelling", "Numerics", "Procedures"];
        var references = Directory.GetFiles(RuntimeEnvironment.GetRuntimeDirectory(), "System.*.dll")
            .Concat(published.Select(each => Path.Combine(Folder, $"IstPlatform.{each}.dll")));
        using var compiling = here.StartProgram(Repository.Dotnet,
        [
            Repository.Compiler, "-target:library", "-nullable:enable", "-optimize", $"-out:{Path.Combine(Folder, name)}.dll",
            .. references.Select(path => $"-reference:{path}"), .. paths,
        ]);
        (await Workspace.EndOfAsync(compiling)).With(0);
    }

    public async Task<Ended> IstAsync(params string[] words)
    {
        using var process = here.StartProgram(Repository.Dotnet, [Path.Combine(Folder, "ist.dll"), .. words]);
        return await Workspace.EndOfAsync(process);
    }

    [GeneratedRegex("""\[ComputationKind\("[^"]+", \w+""")]
    private static partial Regex KindAndVersion();
}
