using System.Net;
using Microsoft.AspNetCore.Connections;
using Microsoft.Extensions.DependencyInjection;

namespace IstPlatform.Grains;

/// <summary>
/// Keeps a silo that is on its own from listening. Its port would take grain calls, with no credentials, from every user of the machine,
/// and would collide with that of another <c>ist</c>.
/// </summary>
internal sealed class NoListener(EndPoint address) : IConnectionListener
{
    private readonly TaskCompletionSource<ConnectionContext?> closed = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public EndPoint EndPoint => address;

    /// <summary>Takes the place of Orleans's socket listeners, under the keys that it gave them.</summary>
    public static void Install(IServiceCollection services)
    {
        foreach (var listener in services.Where(service => service.ServiceType == typeof(IConnectionListenerFactory)).ToList())
        {
            services.Remove(listener);
            services.AddKeyedSingleton<IConnectionListenerFactory>(listener.ServiceKey, new Factory());
        }
    }

    public ValueTask<ConnectionContext?> AcceptAsync(CancellationToken cancellationToken = default) => new(closed.Task);

    public ValueTask UnbindAsync(CancellationToken cancellationToken = default) => DisposeAsync();

    public ValueTask DisposeAsync()
    {
        closed.TrySetResult(null);
        return ValueTask.CompletedTask;
    }

    private sealed class Factory : IConnectionListenerFactory
    {
        public ValueTask<IConnectionListener> BindAsync(EndPoint endpoint, CancellationToken cancellationToken = default) =>
            new(new NoListener(endpoint));
    }
}
