using IstPlatform.Cli.CommandLine;
using IstPlatform.Ledger.Engines;

namespace IstPlatform.Cli.Audit;

/// <summary>The child process in which another <c>ist</c> runs an engine.</summary>
internal sealed class EngineHostCommand : IstCommand
{
    public EngineHostCommand()
        : base(EngineHost.Command, "Host an engine on standard input and output.") => Hidden = true;

    public override IReadOnlyList<string> Examples => [];

    public override async Task<ExitCode> RunAsync(Invocation call)
    {
        using var input = new StreamReader(Console.OpenStandardInput());
        await using var output = new StreamWriter(Console.OpenStandardOutput());
        Console.SetOut(TextWriter.Null); // What a model prints must not be taken for a message.
        await EngineHost.RunAsync(input, output);
        return ExitCode.Done;
    }
}
