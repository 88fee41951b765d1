using IstPlatform.Client;

namespace IstPlatform.Server;

/// <summary>A running server. Disposing of it stops its operations and keeps their finished work.</summary>
public sealed class IstServer : IAsyncDisposable
{
    private readonly ServerOptions options;

    private IstServer(ServerOptions options) => this.options = options;

    /// <summary>Where gRPC is served over TCP, if it is.</summary>
    public Uri? GrpcAddress { get; private init; }

    public Uri? HttpAddress { get; private init; }

    /// <summary>Returns once the server takes calls. It handles no signal: its caller decides when it stops.</summary>
    /// <exception cref="IOException">A port or the socket is in use.</exception>
    public static Task<IstServer> StartAsync(ServerOptions options, CancellationToken cancellation = default) =>
        Task.FromException<IstServer>(new NotSupportedException($"The services of {new IstServer(options)} are not built yet."));

    /// <summary>A client on the server's socket.</summary>
    public IstClient Connect() => IstClient.ForSocket(options.SocketPath ?? throw new InvalidOperationException("This server has no socket."));

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;
}
