using IstPlatform.Cli.CommandLine;
using Microsoft.Extensions.Logging;

namespace IstPlatform.Cli.Connections;

/// <summary>Where the ledger is: on a server, in a named database or, failing both, in the data folder.</summary>
/// <param name="DataFolder">With a named database, it holds only the key that signs seals.</param>
internal sealed record Destination(Uri? Server, string? Token, string? Database, string DataFolder, LogLevel LogLevel)
{
    public string KeyFolder => Path.Combine(DataFolder, "keys");

    /// <summary>
    /// A flag beats every variable, so that <c>--data scratch</c> cannot write to the server or database that the environment names.
    /// Among flags, and among variables, a server beats a database and a database beats a folder.
    /// </summary>
    /// <param name="local">The command works on a database itself, and has no use for a server.</param>
    public static Destination Choose(Invocation call, bool local = false)
    {
        var (server, database, data) = (Flag(GlobalFlags.Server), Flag(GlobalFlags.Database), Flag(GlobalFlags.Data));
        if (server is not null && (local || database is not null))
        {
            throw CommandException.BadInput(local
                ? "This command works on a data folder or a database, not through --server."
                : "Give --server or --database, not both.");
        }

        if (server is null && database is null && data is null)
        {
            (server, database) = (local ? null : Variable("IST_SERVER"), Variable("IST_DATABASE"));
        }

        return new Destination(
            server is null ? null : AddressOf(server),
            server is null ? null : TokenOf(call.Value(GlobalFlags.Token) ?? Variable("IST_TOKEN")),
            server is null && database is not null ? NamedDatabase.Parse(database) : null,
            Path.GetFullPath(data ?? Variable("IST_DATA") ?? Embedded.DataFolder.DefaultPath),
            call.Verbose ? LogLevel.Information : LogLevel.None);

        string? Flag(System.CommandLine.Option<string> option) => call.Value(option) switch
        {
            { } text when string.IsNullOrWhiteSpace(text) => throw CommandException.BadInput($"{option.Name} is empty."),
            var text => text,
        };
    }

    private static string? Variable(string name) => Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;

    private static Uri AddressOf(string text) =>
        Uri.TryCreate(text, UriKind.Absolute, out var address) && address.Scheme is "http" or "https"
            ? address
            : throw CommandException.BadInput($"The server must be a URL such as http://localhost:5080, not '{text}'.");

    private static string? TokenOf(string? text) => text is null || text.Trim().All(letter => letter is > ' ' and <= '~')
        ? text?.Trim()
        : throw CommandException.BadInput("The token holds characters that no token has.");
}
