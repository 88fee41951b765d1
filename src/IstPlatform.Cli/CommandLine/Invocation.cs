using System.CommandLine;
using IstPlatform.Cli.Connections;
using IstPlatform.Cli.Output;
using IstPlatform.Client;

namespace IstPlatform.Cli.CommandLine;

/// <summary>One call of a command: what it was given, where it writes, and its way to the ledger.</summary>
internal sealed class Invocation(ParseResult parsed, CancellationToken cancellation) : IAsyncDisposable
{
    private Connection? connection;

    /// <summary>Cancelled by Ctrl-C, or by a signal to end.</summary>
    public CancellationToken Cancellation => cancellation;

    /// <summary>Standard output. Progress, warnings and errors go to <see cref="Messages"/>.</summary>
    public Printer Out { get; } = Printer.ForStandardOutput(parsed.GetValue(GlobalFlags.Format) ?? Format.Table);

    public bool Verbose => Value(GlobalFlags.Verbose);

    public T? Value<T>(Option<T> option) => parsed.GetValue(option);

    public bool IsGiven(Option option) => parsed.GetResult(option) is { Implicit: false };

    /// <summary>The argument, or an empty text where an optional one was left out.</summary>
    public string Value(Argument<string> argument) => parsed.GetValue(argument) ?? "";

    /// <summary>A client of the server that the global options choose. It lasts until the command ends.</summary>
    /// <param name="workers">How many threads a server of our own must have, if that is more than one for each core.</param>
    /// <param name="beforeOwnServer">Is called if a server of our own is about to start.</param>
    public async Task<IstClient> ConnectAsync(
        LedgerAccessMode need = LedgerAccessMode.ExistingLedger, int? workers = null, Action? beforeOwnServer = null)
    {
        connection ??= await Connection.OpenAsync(
            Destination.Choose(this), parsed.CommandResult.Command.Name, need, workers, cancellation, beforeOwnServer);
        return connection.Client;
    }

    public async ValueTask DisposeAsync()
    {
        Out.Flush();
        if (connection is not null)
        {
            await connection.DisposeAsync();
        }
    }
}
