using System.Net.Sockets;
using Grpc.Core;
using Grpc.Core.Interceptors;
using Grpc.Net.Client;
using IstPlatform.Client.V1;

namespace IstPlatform.Client;

/// <summary>A connection to a server, with a client for each of its services.</summary>
public sealed class IstClient : IDisposable
{
    /// <summary>The largest message in either direction: room for the largest study.</summary>
    public const int MostMessageBytes = 80 << 20;

    private readonly GrpcChannel channel;
    private readonly CallInvoker calls;

    private IstClient(Uri address, SocketsHttpHandler handler, string? token)
    {
        channel = GrpcChannel.ForAddress(address, new GrpcChannelOptions
        {
            HttpHandler = handler,
            DisposeHttpClient = true,
            MaxReceiveMessageSize = MostMessageBytes,
        });
        calls = string.IsNullOrEmpty(token) ? channel.CreateCallInvoker() : channel.Intercept(headers =>
        {
            headers.Add("authorization", $"Bearer {token}");
            return headers;
        });
    }

    /// <summary>Makes calls with this client's token, for a service that has no property here.</summary>
    public CallInvoker Calls => calls;

    public RunService.RunServiceClient Runs => new(calls);

    public OperationService.OperationServiceClient Operations => new(calls);

    public ResultService.ResultServiceClient Results => new(calls);

    public ReviewService.ReviewServiceClient Reviews => new(calls);

    public AuditService.AuditServiceClient Audit => new(calls);

    public AdminService.AdminServiceClient Admin => new(calls);

    /// <summary>Connects to a server's gRPC port.</summary>
    public static IstClient ForAddress(Uri address, string? token) => new(address, NewHandler(proxy: !address.IsLoopback), token);

    /// <summary>Connects to a server's Unix socket, which needs no token because only its owner can open it.</summary>
    public static IstClient ForSocket(string path)
    {
        var handler = NewHandler(proxy: false);
        handler.ConnectCallback = async (_, cancellation) =>
        {
            var socket = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
            try
            {
                await socket.ConnectAsync(new UnixDomainSocketEndPoint(path), cancellation).ConfigureAwait(false);
                return new NetworkStream(socket, ownsSocket: true);
            }
            catch
            {
                socket.Dispose();
                throw;
            }
        };
        return new IstClient(new Uri("http://localhost"), handler, null);
    }

    /// <summary>Follows an operation to its end, which may be an error. Cancelling this stops the watching, not the operation.</summary>
    public async Task<Operation> WaitAsync(Operation operation, Action<Operation>? onProgress = null, CancellationToken cancellation = default)
    {
        while (!operation.Done)
        {
            using var watch = Operations.WatchOperation(new WatchOperationRequest { Id = operation.Id }, cancellationToken: cancellation);
            while (await watch.ResponseStream.MoveNext(cancellation).ConfigureAwait(false))
            {
                operation = watch.ResponseStream.Current;
                onProgress?.Invoke(operation);
            }
        }

        return operation;
    }

    /// <summary>Every page of <see cref="ResultService.ResultServiceClient.ListResults(ListResultsRequest, CallOptions)"/> as one.</summary>
    public async Task<ListResultsResponse> ListAllResultsAsync(ListResultsRequest request, CancellationToken cancellation = default)
    {
        var all = await Results.ListResultsAsync(request, cancellationToken: cancellation).ConfigureAwait(false);
        while (all.NextPageToken.Length > 0)
        {
            var next = new ListResultsRequest(request) { PageToken = all.NextPageToken };
            var page = await Results.ListResultsAsync(next, cancellationToken: cancellation).ConfigureAwait(false);
            all.Runs.AddRange(page.Runs);
            all.NextPageToken = page.NextPageToken;
        }

        return all;
    }

    public void Dispose() => channel.Dispose();

    // An error's details travel in a header, and a study can have many faults. The limit is in KiB.
    private static SocketsHttpHandler NewHandler(bool proxy) => new() { UseProxy = proxy, MaxResponseHeadersLength = 128 };
}
