using System.CommandLine;
using IstPlatform.Cli.CommandLine;

namespace IstPlatform.Cli.Runs;

/// <summary><c>--trials</c> and <c>--variants</c>. An empty list stands for all.</summary>
internal sealed class SelectionFlags
{
    private readonly Option<string[]> trials = Flags.Names("--trials", "Only these trials.");
    private readonly Option<string[]> variants = Flags.Names("--variants", "Only these variants.");

    public SelectionFlags(Command command)
    {
        command.Add(trials);
        command.Add(variants);
    }

    public string[] Trials(Invocation call) => call.Value(trials) ?? [];

    public string[] Variants(Invocation call) => call.Value(variants) ?? [];
}
