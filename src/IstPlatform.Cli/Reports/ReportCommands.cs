using System.CommandLine;

namespace IstPlatform.Cli.Reports;

/// <summary>The commands that write reports.</summary>
internal static class ReportCommands
{
    public static Command[] All => [new ReportCommand()];
}
