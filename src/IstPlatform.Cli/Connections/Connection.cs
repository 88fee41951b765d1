using IstPlatform.Cli.CommandLine;
using IstPlatform.Cli.Output;
using IstPlatform.Client;
using IstPlatform.Embedded;
using IstPlatform.Server.Hosting;

namespace IstPlatform.Cli.Connections;

/// <summary>What a command needs of the ledger.</summary>
internal enum LedgerAccessMode
{
    /// <summary>It names a review, so a data folder without a database is an error and gets none.</summary>
    ExistingLedger,

    /// <summary>It reads, and an empty ledger will do.</summary>
    AnyLedger,

    /// <summary>It will start work, so the silo may as well start at once.</summary>
    Silo,
}

/// <summary>A client of a remote server, of the <c>ist</c> that owns the data folder, or of a server in this process.</summary>
internal sealed class Connection(IstClient client, IAsyncDisposable? held) : IAsyncDisposable
{
    public IstClient Client => client;

    /// <param name="command">Its name, for its <see cref="StartupProfile"/>.</param>
    public static async Task<Connection> OpenAsync(
        Destination destination, string command, LedgerAccessMode need, int? workers, CancellationToken cancellation,
        Action? beforeOwnServer = null)
    {
        if (destination.Server is { } address)
        {
            var remote = IstClient.ForAddress(address, destination.Token);
            remote.Reconnecting += (_, _) => Messages.Line("The server does not answer. Trying again for a minute...");
            return new Connection(remote, null);
        }

        if (destination.Database is null && need == LedgerAccessMode.ExistingLedger && !DataFolder.HoldsDatabase(destination.DataFolder))
        {
            throw CommandException.BadInput(
                $"There is no review in '{destination.DataFolder}' yet.",
                "`ist run STUDY` records one; --data, --database and --server choose another ledger.");
        }

        DataFolder? folder = null;
        if (destination.Database is null)
        {
            (folder, var visit) = await SharedFolder.EnterAsync(destination.DataFolder, _ => true, cancellation);
            if (visit is not null)
            {
                return new Connection(IstClient.ForSocket(visit.Host.Socket), visit);
            }
        }

        beforeOwnServer?.Invoke();

        // .NET notes only so many methods. A silo's start would use them up, and leaves no core to spare.
        var profile = folder is null ? null : new StartupProfile(folder, command);
        if (need != LedgerAccessMode.Silo)
        {
            profile?.StartAfter(Task.CompletedTask);
        }

        var server = await OwnServer.StartAsync(
            destination,
            folder,
            options => options with { StartSilo = need == LedgerAccessMode.Silo, Workers = Math.Max(workers ?? 1, options.Workers) },
            cancellation,
            profile);
        if (need == LedgerAccessMode.Silo)
        {
            profile?.StartAfter(server.Server.WhenSiloRunsAsync(cancellation));
        }

        return new Connection(server.Server.Connect(), server);
    }

    public async ValueTask DisposeAsync()
    {
        client.Dispose();
        if (held is not null)
        {
            await held.DisposeAsync();
        }
    }
}
