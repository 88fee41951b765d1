using System.CommandLine;

namespace IstPlatform.Cli.Audit;

/// <summary>The commands that trace, replay, check and move results.</summary>
internal static class AuditCommands
{
    public static Command[] All => [];
}
