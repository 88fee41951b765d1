using System.Diagnostics;
using System.Globalization;
using System.Net.Sockets;
using IstPlatform.Cli.CommandLine;
using IstPlatform.Cli.Output;
using IstPlatform.Embedded;
using IstPlatform.Ledger;

namespace IstPlatform.Cli.Connections;

/// <summary>The process that owns a data folder, and how to reach its server and its database.</summary>
/// <param name="Serving">It is <c>ist serve</c>, and will not leave by itself.</param>
internal sealed record FolderHost(int ProcessId, bool Serving, string Socket, string ConnectionString);

/// <summary>A stay with a folder's host, which does not leave until this is disposed.</summary>
internal sealed class FolderLease(FolderHost host, FileStream liveness) : IAsyncDisposable
{
    public FolderHost Host => host;

    public ValueTask DisposeAsync() => liveness.DisposeAsync();
}

/// <summary>
/// How processes share a data folder. Its owner writes its address in the folder. A guest takes a shared lock on a file and only
/// then reads the address; the owner withdraws the address only while it has that lock to itself. So no guest is left behind.
/// </summary>
internal static class SharedFolder
{
    private const int PollMilliseconds = 20;

    private static readonly TimeSpan SilentWait = TimeSpan.FromSeconds(1);

    /// <summary>Becomes the folder's owner or its owner's guest, whichever is possible first. Exactly one of the two is returned.</summary>
    /// <param name="accept">Whether to be this host's guest, rather than wait for it to leave.</param>
    public static async Task<(DataFolder? Owned, FolderLease? FolderLease)> EnterAsync(
        string path, Func<FolderHost, bool> accept, CancellationToken cancellation)
    {
        var waited = Stopwatch.StartNew();
        var said = false;
        while (true)
        {
            if (TryOwn(path) is { } owned)
            {
                File.Delete(AddressFile(path)); // A killed owner's.
                return (owned, null);
            }

            if (TryVisit(path, accept) is { } visit)
            {
                if (!visit.Host.Serving)
                {
                    Messages.Line($"Another ist (process {visit.Host.ProcessId}) has this data folder open: going through it.");
                }

                return (null, visit);
            }

            if (!said && waited.Elapsed > SilentWait)
            {
                Messages.Line($"Waiting for another ist that is using '{path}'...");
                said = true;
            }

            await Task.Delay(PollMilliseconds, cancellation);
        }
    }

    public static void Invite(DataFolder folder, FolderHost host)
    {
        var draft = AddressFile(folder.Path) + ".new";
        using (var writer = new StreamWriter(PrivateFiles.Open(draft, FileMode.Create, FileAccess.Write)))
        {
            writer.Write($"{host.ProcessId}\n{host.Serving}\n{host.Socket}\n{host.ConnectionString}\n");
        }

        File.Move(draft, AddressFile(folder.Path), overwrite: true);
    }

    /// <summary>Waits until the last guest has left, or the wait is cancelled, and admits no more.</summary>
    public static async Task CloseAsync(DataFolder folder, CancellationToken cancellation)
    {
        var waited = Stopwatch.StartNew();
        var said = false;
        FileStream? alone;
        while ((alone = TryLockGuests(folder.Path, FileShare.None)) is null && !cancellation.IsCancellationRequested
            && File.Exists(AddressFile(folder.Path)))
        {
            if (!said && waited.Elapsed > SilentWait)
            {
                Messages.Line("This command is done, and stays until another ist that is going through it has finished...");
                said = true;
            }

            await Task.Delay(PollMilliseconds, CancellationToken.None);
        }

        using (alone)
        {
            if (File.Exists(AddressFile(folder.Path)))
            {
                File.Delete(AddressFile(folder.Path));
            }
        }
    }

    private static DataFolder? TryOwn(string path)
    {
        try
        {
            return DataFolder.TryOwn(path);
        }
        catch (EmbeddedDatabaseException error)
        {
            throw CommandException.BadInput(error.Message);
        }
    }

    private static FolderLease? TryVisit(string path, Func<FolderHost, bool> accept)
    {
        var liveness = TryLockGuests(path, FileShare.Read);
        if (liveness is not null && ReadAddress(path) is { } host && Answers(host.Socket) && accept(host))
        {
            return new FolderLease(host, liveness);
        }

        liveness?.Dispose();
        return null;
    }

    private static FolderHost? ReadAddress(string path) =>
        LiveFile.Read(AddressFile(path)).Split('\n') is [var process, var serving, var socket, var database, ""]
            ? new FolderHost(int.Parse(process, CultureInfo.InvariantCulture), bool.Parse(serving), socket, database)
            : null;

    private static bool Answers(string path)
    {
        using var socket = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
        try
        {
            socket.Connect(new UnixDomainSocketEndPoint(path));
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }

    /// <summary>.NET takes an exclusive lock for <see cref="FileShare.None"/> and a shared one otherwise.</summary>
    private static FileStream? TryLockGuests(string path, FileShare share)
    {
        try
        {
            var access = share == FileShare.None ? FileAccess.ReadWrite : FileAccess.Read;
            return PrivateFiles.Open(Path.Combine(path, "guests.lock"), FileMode.OpenOrCreate, access, share);
        }
        catch (IOException)
        {
            return null;
        }
    }

    private static string AddressFile(string path) => Path.Combine(path, "owner.address");
}
