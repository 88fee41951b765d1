using System.Runtime.InteropServices;

namespace IstPlatform.Cli.Tests.Models;

/// <summary>The least that a user could write and install as a model.</summary>
internal static class TinyModel
{
    public static readonly string ModellingAssembly =
        Path.Combine(Path.GetDirectoryName(Repository.Program)!, "IstPlatform.Modelling.dll");

    /// <param name="name">An expression, which the constructor evaluates.</param>
    /// <param name="fit">The statements of its conditioning.</param>
    public static string ModelCode(string name, string kind, int version = 1, string fit = "") => $$"""
        using System;
        using System.Collections.Generic;
        using IstPlatform.Modelling;
        using IstPlatform.Modelling.Computations;
        using IstPlatform.Modelling.Results;
        using IstPlatform.Modelling.Settings;

        public class Tiny : Model
        {
            public override string Name { get; } = {{name}};
            public override IReadOnlyList<Quantity> Quantities => [];
            public override ResolvedTrial ReadTrial(Setting _, IReadOnlyList<(string Name, Setting Settings)> all, StudyContext context) =>
                context.Seed == 13 ? throw new Exception("unlucky") : new(new Selection(new TinyFit(), 1, 1), []);
        }

        [ComputationKind("{{kind}}", {{version}})]
        public record TinyFit : Conditioning
        {
            public override Fit Condition(int replicate, IOutputs upstream) { {{fit}} return new(); }
        }
        """;

    public static async Task CompileAsync(Workspace here, string path, string code, params string[] references)
    {
        var runtime = new[] { "System.Private.CoreLib", "System.Runtime", "System.Collections" }
            .Select(name => Path.Combine(RuntimeEnvironment.GetRuntimeDirectory(), $"{name}.dll"));
        Directory.CreateDirectory(Path.GetDirectoryName(here[path])!);
        File.WriteAllText(here[$"{path}.cs"], code);
        using var process = here.StartProgram(Repository.Dotnet,
        [
            Repository.Compiler, "-target:library", $"-out:{path}.dll", $"{path}.cs",
            .. runtime.Concat(references).Select(each => $"-r:{each}"),
        ]);
        (await Workspace.EndOfAsync(process)).With(0);
    }
}
