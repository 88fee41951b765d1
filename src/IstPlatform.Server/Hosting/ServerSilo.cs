using IstPlatform.Ledger;

namespace IstPlatform.Server.Hosting;

public static class ServerSilo
{
    /// <summary>Returns once the server's silo runs and, if it is one of a cluster, has joined.</summary>
    /// <exception cref="IOException">It cannot start.</exception>
    public static async Task WhenSiloRunsAsync(this IstServer server, CancellationToken cancellation)
    {
        try
        {
            await server.Silo.GetAsync().WaitAsync(cancellation);
        }
        catch (Exception error) when (error is LedgerException or OrleansException)
        {
            throw new IOException($"the silo could not start: {error.GetBaseException().Message}", error);
        }
    }
}
