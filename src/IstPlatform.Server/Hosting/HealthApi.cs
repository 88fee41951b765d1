using Grpc.Core;
using Grpc.Health.V1;
using IstPlatform.Ledger;
using Status = Grpc.Health.V1.HealthCheckResponse.Types.ServingStatus;

namespace IstPlatform.Server.Hosting;

/// <summary>The standard gRPC health service. It says what <c>/healthz</c> does, for the server and for each of its services.</summary>
internal sealed class HealthApi(Health health) : Grpc.Health.V1.Health.HealthBase
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(5);

    public override async Task<HealthCheckResponse> Check(HealthCheckRequest request, ServerCallContext context) =>
        await StatusAsync(request, context) is not Status.ServiceUnknown and var status
            ? new HealthCheckResponse { Status = status }
            : throw new LedgerException(LedgerError.NotFound, "there is no such service");

    public override async Task Watch(
        HealthCheckRequest request, IServerStreamWriter<HealthCheckResponse> responseStream, ServerCallContext context)
    {
        for (Status? sent = null; ; await Task.Delay(Interval, context.CancellationToken))
        {
            if (await StatusAsync(request, context) is var status && status != sent)
            {
                await responseStream.WriteAsync(new HealthCheckResponse { Status = (sent = status).Value }, context.CancellationToken);
            }
        }
    }

    private async Task<Status> StatusAsync(HealthCheckRequest request, ServerCallContext context)
    {
        if (request.Service.Length > 0 && !request.Service.StartsWith("ist.v1.", StringComparison.Ordinal))
        {
            return Status.ServiceUnknown;
        }

        return await health.IsHealthyAsync(context.CancellationToken) ? Status.Serving : Status.NotServing;
    }
}
