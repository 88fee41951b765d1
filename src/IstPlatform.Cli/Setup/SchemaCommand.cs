using IstPlatform.Cli.CommandLine;

namespace IstPlatform.Cli.Setup;

internal sealed class SchemaCommand() : IstCommand("schema", "Print the JSON Schema of study.yaml, for an editor.")
{
    public override IReadOnlyList<string> Examples => ["ist schema > study.schema.json"];

    public override async Task<ExitCode> RunAsync(Invocation call)
    {
        await using var schema = typeof(SchemaCommand).Assembly.GetManifestResourceStream("study.schema.json")!;
        await using var output = Console.OpenStandardOutput();
        await schema.CopyToAsync(output, call.Cancellation);
        return ExitCode.Done;
    }
}
