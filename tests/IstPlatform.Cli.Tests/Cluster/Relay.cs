using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using Npgsql;

namespace IstPlatform.Cli.Tests.Cluster;

/// <summary>Stands between a silo and a test's PostgreSQL, and can lose its connections with no word to either end.</summary>
internal sealed class Relay : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly ConcurrentBag<Socket> sockets = [];
    private readonly UnixDomainSocketEndPoint database;
    private volatile int generation;

    public Relay(string connectionString)
    {
        var settings = new NpgsqlConnectionStringBuilder(connectionString);
        database = new UnixDomainSocketEndPoint(Path.Combine(settings.Host!, $".s.PGSQL.{settings.Port}"));
        listener.Start();
        (settings.Host, settings.Port) = ("127.0.0.1", ((IPEndPoint)listener.LocalEndpoint).Port);
        ConnectionString = settings.ConnectionString;
        _ = Task.Run(AcceptAsync);
    }

    public string ConnectionString { get; }

    /// <summary>The connections that are open now carry nothing more, and are never closed. New ones work.</summary>
    public void Silence() => generation++;

    public void Dispose()
    {
        listener.Dispose();
        sockets.ToList().ForEach(socket => socket.Dispose());
    }

    private async Task AcceptAsync()
    {
        while (true)
        {
            _ = JoinAsync(await listener.AcceptSocketAsync(), generation);
        }
    }

    private async Task JoinAsync(Socket client, int born)
    {
        var server = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
        client.NoDelay = true;
        sockets.Add(client);
        sockets.Add(server);
        await server.ConnectAsync(database).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await Task.WhenAny(CarryAsync(client, server), CarryAsync(server, client));
        if (born == generation)
        {
            client.Dispose();
            server.Dispose();
        }

        async Task CarryAsync(Socket from, Socket to)
        {
            var buffer = new byte[1 << 16];
            while (await from.ReceiveAsync(buffer) is > 0 and var count && born == generation)
            {
                await to.SendAsync(buffer.AsMemory(0, count));
            }
        }
    }
}
