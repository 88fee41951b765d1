using System.CommandLine;

namespace IstPlatform.Cli.Setup;

/// <summary>The commands that help to set ist up.</summary>
internal static class SetupCommands
{
    public static Command[] All => [new DoctorCommand(), new CompletionCommand(), new SchemaCommand()];
}
