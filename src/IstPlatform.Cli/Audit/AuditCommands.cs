using System.CommandLine;

namespace IstPlatform.Cli.Audit;

/// <summary>The commands that trace, replay, check and move results.</summary>
internal static class AuditCommands
{
    public const string IdHelp = "A result's id, from the column `id` of `ist results REVIEW --format csv`, `verdicts` or `limit`.";

    public static Command[] All =>
    [
        new ExplainCommand(), new ReplayCommand(), new VerifyCommand(), new ExportCommand(), new ImportCommand(), new RebuildCommand(),
        new EngineHostCommand(),
    ];
}
