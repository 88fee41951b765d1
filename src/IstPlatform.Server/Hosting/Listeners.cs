using System.Net;
using System.Net.Sockets;
using IstPlatform.Server.Access;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;
using Microsoft.Extensions.DependencyInjection;

namespace IstPlatform.Server.Hosting;

/// <summary>Where a server listens. Without TLS one port cannot serve both HTTP/1 and gRPC, so each has its own.</summary>
internal sealed class Listeners(ServerOptions options)
{
    private ListenOptions? grpc;
    private ListenOptions? http;

    public Uri? GrpcAddress => AddressOf(grpc);

    public Uri? HttpAddress => AddressOf(http);

    public void AddTo(WebApplicationBuilder builder)
    {
        builder.WebHost.UseKestrelCore().ConfigureKestrel(Listen);
        builder.Services.Configure<SocketTransportOptions>(sockets => sockets.CreateBoundListenSocket = Bind);
    }

    private static Uri? AddressOf(ListenOptions? listener) => listener is null ? null : new Uri($"http://{listener.IPEndPoint}");

    private void Listen(KestrelServerOptions kestrel)
    {
        kestrel.AddServerHeader = false;
        kestrel.Limits.MaxRequestBodySize = Client.IstClient.MostMessageBytes;
        if (options.SocketPath is { } path)
        {
            kestrel.ListenUnixSocket(Path.GetFullPath(path), listener =>
            {
                listener.Protocols = HttpProtocols.Http2;
                listener.Use(next => connection =>
                {
                    connection.Features.Set(OwnersConnection.Instance);
                    return next(connection);
                });
            });
        }

        if (options.GrpcPort is { } grpcPort)
        {
            kestrel.Listen(IPAddress.Loopback, grpcPort, listener => (grpc = listener).Protocols = HttpProtocols.Http2);
        }

        if (options.HttpPort is { } httpPort)
        {
            kestrel.Listen(IPAddress.Loopback, httpPort, listener => (http = listener).Protocols = HttpProtocols.Http1);
        }
    }

    /// <summary>The socket's mode is set between binding and listening, so there is no moment at which another user can connect.</summary>
    private Socket Bind(EndPoint address)
    {
        if (address is not UnixDomainSocketEndPoint)
        {
            return SocketTransportOptions.CreateDefaultBoundListenSocket(address);
        }

        File.Delete(options.SocketPath!);
        var socket = SocketTransportOptions.CreateDefaultBoundListenSocket(address);
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(options.SocketPath!, UnixFileMode.UserRead | UnixFileMode.UserWrite);
        }

        return socket;
    }
}
