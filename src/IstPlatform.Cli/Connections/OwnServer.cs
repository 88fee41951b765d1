using IstPlatform.Cli.Studies;
using IstPlatform.Embedded;
using IstPlatform.Server;

namespace IstPlatform.Cli.Connections;

/// <summary>A server in this process, on a named database or on the embedded one of a folder that we own.</summary>
internal sealed class OwnServer : IAsyncDisposable
{
    private readonly DataFolder? folder;
    private readonly StartupProfile? profile;
    private readonly CancellationToken interruption;
    private EmbeddedPostgres? postgres;
    private IstServer? server;
    private string? sockets;

    private OwnServer(DataFolder? folder, StartupProfile? profile, CancellationToken interruption) =>
        (this.folder, this.profile, this.interruption) = (folder, profile, interruption);

    public IstServer Server => server!;

    public string ConnectionString { get; private set; } = "";

    /// <param name="folder">Null for a named database. The server takes it over, and gives it up even if it fails to start.</param>
    /// <param name="profile">Is ended while the database stops.</param>
    public static async Task<OwnServer> StartAsync(
        Destination destination, DataFolder? folder, Func<ServerOptions, ServerOptions> adjust, CancellationToken interruption,
        StartupProfile? profile = null)
    {
        var own = new OwnServer(folder, profile, interruption);
        try
        {
            await own.StartAsync(destination, adjust);
            return own;
        }
        catch
        {
            await own.DisposeAsync();
            throw;
        }
    }

    /// <summary>Waits for the folder's guests, unless the user has asked us to stop; then stops the server and the database.</summary>
    public async ValueTask DisposeAsync()
    {
        using (folder)
        {
            try
            {
                await using (server)
                {
                    if (folder is not null)
                    {
                        await SharedFolder.CloseAsync(folder, interruption);
                    }
                }
            }
            finally
            {
                await (postgres?.StopAsync(meanwhile: End) ?? Task.Run(End));
            }

            if (sockets is not null)
            {
                SocketFolder.Remove(sockets);
            }
        }

        void End() => profile?.End();
    }

    private async Task StartAsync(Destination destination, Func<ServerOptions, ServerOptions> adjust)
    {
        if (folder is null)
        {
            ConnectionString = destination.Database!;
            await NamedDatabase.CheckAsync(ConnectionString, interruption);
            sockets = SocketFolder.Create("api");
        }
        else
        {
            postgres = await EmbeddedDatabase.BeginAsync(folder, interruption);
            ConnectionString = postgres.ConnectionString;
            sockets = SocketFolder.Create(folder, "api");
        }

        var socket = Path.Combine(sockets, "grpc");
        var options = adjust(new ServerOptions
        {
            ConnectionString = ConnectionString,
            DatabaseReady = postgres?.Ready ?? Task.CompletedTask,
            KeyFolder = destination.KeyFolder,
            StudyReader = StudySource.Reader,
            SocketPath = socket,
            LogLevel = destination.LogLevel,
        });
        server = await IstServer.StartAsync(options, interruption);
        if (folder is not null)
        {
            SharedFolder.Invite(folder, new FolderHost(Environment.ProcessId, options.GrpcPort is not null, socket, ConnectionString));
        }
    }
}
