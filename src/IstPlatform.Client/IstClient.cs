using System.Diagnostics;
using System.Net.Sockets;
using Google.Protobuf;
using Grpc.Core;
using Grpc.Core.Interceptors;
using Grpc.Net.Client;
using IstPlatform.Client.V1;

namespace IstPlatform.Client;

/// <summary>A connection to a server, with a client for each of its services.</summary>
public sealed class IstClient : IDisposable
{
    /// <summary>The largest message in either direction: room for the largest study.</summary>
    public const int MaxMessageBytes = 80 << 20;

    /// <summary>The response header by which a server promises to repeat a watched operation's state every few seconds.</summary>
    public const string HeartbeatHeader = "ist-heartbeat";

    private const int ChunkBytes = 1 << 20;

    private static readonly TimeSpan RetryInterval = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan LongestWatchSilence = TimeSpan.FromSeconds(20);

    private readonly GrpcChannel channel;
    private readonly CallInvoker calls;
    private readonly bool mayHaveProxy;

    private IstClient(Uri address, SocketsHttpHandler handler, string? token)
    {
        mayHaveProxy = handler.ConnectCallback is null;
        channel = GrpcChannel.ForAddress(address, new GrpcChannelOptions
        {
            HttpHandler = handler,
            DisposeHttpClient = true,
            MaxReceiveMessageSize = MaxMessageBytes,
        });
        calls = string.IsNullOrEmpty(token) ? channel.CreateCallInvoker() : channel.Intercept(headers =>
        {
            headers.Add("authorization", $"Bearer {token}");
            return headers;
        });
    }

    /// <summary>Is raised when <see cref="WaitAsync"/> loses its server and begins to call again.</summary>
    public event EventHandler? Reconnecting;

    /// <summary>For how long <see cref="WaitAsync"/> tries again. A socket's server does not come back, so there it is zero.</summary>
    public TimeSpan RetryTimeout { get; set; } = TimeSpan.FromMinutes(1);

    /// <summary>Makes calls with this client's token, for a service that has no property here, such as health.</summary>
    public CallInvoker CallInvoker => calls;

    public RunService.RunServiceClient Runs => new(calls);

    public OperationService.OperationServiceClient Operations => new(calls);

    public ResultService.ResultServiceClient Results => new(calls);

    public TableService.TableServiceClient Tables => new(calls);

    public ReviewService.ReviewServiceClient Reviews => new(calls);

    public ReportService.ReportServiceClient Reports => new(calls);

    public ProcedureService.ProcedureServiceClient Procedures => new(calls);

    public AuditService.AuditServiceClient Audit => new(calls);

    public AdminService.AdminServiceClient Admin => new(calls);

    /// <summary>Connects to a server's gRPC port.</summary>
    public static IstClient ForAddress(Uri address, string? token) => new(address, NewHandler(proxy: !address.IsLoopback), token);

    /// <summary>Connects to a server's Unix socket, which needs no token because only its owner can open it.</summary>
    public static IstClient ForSocket(string path)
    {
        var handler = NewHandler(proxy: false);
        handler.ConnectCallback = async (_, cancellationToken) =>
        {
            var socket = new Socket(AddressFamily.Unix, SocketType.Stream, ProtocolType.Unspecified);
            try
            {
                await socket.ConnectAsync(new UnixDomainSocketEndPoint(path), cancellationToken).ConfigureAwait(false);
                return new NetworkStream(socket, ownsSocket: true);
            }
            catch
            {
                socket.Dispose();
                throw;
            }
        };
        return new IstClient(new Uri("http://localhost"), handler, null) { RetryTimeout = TimeSpan.Zero };
    }

    /// <summary>
    /// Follows an operation to its end, which may be an error, and calls again when the connection drops or the server falls silent.
    /// Cancelling this stops the watching, not the operation.
    /// </summary>
    public async Task<Operation> WaitAsync(
        Operation operation, Action<Operation>? onProgress = null, CancellationToken cancellationToken = default)
    {
        Stopwatch? outage = null;
        while (!operation.Done)
        {
            try
            {
                using var watch = Operations.WatchOperation(
                    new WatchOperationRequest { Id = operation.Id }, cancellationToken: cancellationToken);

                // Every release sends the first state at once. After that, silence says nothing of a server that has no heartbeat.
                var patience = mayHaveProxy ? LongestWatchSilence : Timeout.InfiniteTimeSpan;
                while (await WithinAsync(watch.ResponseStream.MoveNext(cancellationToken), patience).ConfigureAwait(false))
                {
                    var headers = await watch.ResponseHeadersAsync.ConfigureAwait(false);
                    patience = headers.Get(HeartbeatHeader) is null ? Timeout.InfiniteTimeSpan : patience;
                    (operation, outage) = (watch.ResponseStream.Current, null);
                    onProgress?.Invoke(operation);
                }
            }
            catch (RpcException error) when (IsPassing(error) && !cancellationToken.IsCancellationRequested
                && (outage?.Elapsed ?? TimeSpan.Zero) < RetryTimeout)
            {
                if (outage is null)
                {
                    outage = Stopwatch.StartNew();
                    Reconnecting?.Invoke(this, EventArgs.Empty);
                }

                await Task.Delay(RetryInterval, cancellationToken).ConfigureAwait(false);
            }
        }

        return operation;
    }

    /// <summary>
    /// Every page of <see cref="ResultService.ResultServiceClient.ListResults(ListResultsRequest, CallOptions)"/> as one.
    /// </summary>
    public async Task<ListResultsResponse> ListAllResultsAsync(
        ListResultsRequest request, CancellationToken cancellationToken = default)
    {
        var all = await Results.ListResultsAsync(request, cancellationToken: cancellationToken).ConfigureAwait(false);
        while (all.NextPageToken.Length > 0)
        {
            var next = new ListResultsRequest(request) { PageToken = all.NextPageToken };
            var page = await Results.ListResultsAsync(next, cancellationToken: cancellationToken).ConfigureAwait(false);
            all.Runs.AddRange(page.Runs);
            all.NextPageToken = page.NextPageToken;
        }

        return all;
    }

    /// <summary>Writes a review's bundle to a stream.</summary>
    public async Task ExportAsync(string review, Stream bundle, CancellationToken cancellationToken = default)
    {
        using var call = Audit.ExportReview(new ExportReviewRequest { Review = review }, cancellationToken: cancellationToken);
        while (await call.ResponseStream.MoveNext(cancellationToken).ConfigureAwait(false))
        {
            await bundle.WriteAsync(call.ResponseStream.Current.Chunk.Memory, cancellationToken).ConfigureAwait(false);
        }
    }

    /// <summary>Sends a bundle, which is loaded whole or not at all.</summary>
    public async Task<Review> ImportAsync(Stream bundle, CancellationToken cancellationToken = default)
    {
        using var call = Audit.ImportReview(cancellationToken: cancellationToken);
        var buffer = new byte[ChunkBytes];
        try
        {
            while (await bundle.ReadAsync(buffer, cancellationToken).ConfigureAwait(false) is > 0 and var count)
            {
                var request = new ImportReviewRequest { Chunk = ByteString.CopyFrom(buffer, 0, count) };
                await call.RequestStream.WriteAsync(request, cancellationToken).ConfigureAwait(false);
            }

            await call.RequestStream.CompleteAsync().ConfigureAwait(false);
        }
        catch (RpcException)
        {
            // The server refused before the end. Its answer has the reason, which the failed write lacks.
        }

        return await call.ResponseAsync.ConfigureAwait(false);
    }

    public void Dispose() => channel.Dispose();

    /// <summary>A proxy answers pings itself, so behind one only a stream's silence shows that the server has frozen.</summary>
    private static async Task<bool> WithinAsync(Task<bool> message, TimeSpan patience)
    {
        try
        {
            return await message.WaitAsync(patience).ConfigureAwait(false);
        }
        catch (TimeoutException)
        {
            var cause = new TimeoutException($"It has sent nothing for {(int)patience.TotalSeconds} s.");
            throw new RpcException(new Status(StatusCode.Unavailable, cause.Message, cause));
        }
    }

    /// <summary>A broken connection has a cause on this side, whatever its status.</summary>
    private static bool IsPassing(RpcException error) =>
        error.StatusCode is StatusCode.Unavailable or StatusCode.ResourceExhausted || error.Status.DebugException is not null;

    private static SocketsHttpHandler NewHandler(bool proxy) => new()
    {
        UseProxy = proxy,
        MaxResponseHeadersLength = 128, // In KiB. An error's details travel in a header, and a study can have many faults.

        // A server that has frozen or vanished closes no connection. Without pings a call would wait for it for ever.
        KeepAlivePingPolicy = HttpKeepAlivePingPolicy.WithActiveRequests,
        KeepAlivePingDelay = TimeSpan.FromSeconds(5),
        KeepAlivePingTimeout = LongestSilence,
        ConnectTimeout = LongestSilence,
    };
}
