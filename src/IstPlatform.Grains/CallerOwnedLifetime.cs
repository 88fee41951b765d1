using Microsoft.Extensions.Hosting;

namespace IstPlatform.Grains;

/// <summary>Stands in for the console lifetime, so that a host handles no signal and stops only when its caller says.</summary>
public sealed class CallerOwnedLifetime : IHostLifetime
{
    public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
