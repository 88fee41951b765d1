namespace IstPlatform.Cli.CommandLine;

/// <summary>Ends a command with a message for its user, of one or more lines.</summary>
internal sealed class CommandException(ExitCode code, params IEnumerable<string> lines) : Exception(string.Join('\n', lines))
{
    public ExitCode Code { get; } = code;

    public static CommandException BadInput(params IEnumerable<string> lines) => new(ExitCode.BadInput, lines);

    public static CommandException Failed(params IEnumerable<string> lines) => new(ExitCode.Failed, lines);
}
