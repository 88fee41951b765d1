namespace IstPlatform.Ledger.Storage;

/// <summary>
/// Shows others that a silo is alive, by holding an advisory lock that PostgreSQL drops the moment its process dies.
/// That is how an operation with no recorded end is known to be interrupted rather than running.
/// </summary>
public sealed class LivenessLock : IAsyncDisposable
{
    private readonly CancellationTokenSource stopping = new();
    private readonly TaskCompletionSource held = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Task holding;

    public LivenessLock(LedgerDatabase database) => holding = Task.Run(() => HoldAsync(database));

    /// <summary>Below 2^53, so that every reader of JSON keeps it exactly.</summary>
    public long Host { get; } = Random.Shared.NextInt64(1L << 32, 1L << 53);

    /// <summary>Ends when the first try to take the lock has.</summary>
    public Task Announced => held.Task;

    public static async Task<bool> IsAliveAsync(LedgerDatabase database, long host, CancellationToken cancellation = default) =>
        !(await database.QueryAsync(new Sql("select pg_try_advisory_xact_lock_shared(?)", host),
            row => row.GetBoolean(0), cancellation))[0];

    public async ValueTask DisposeAsync()
    {
        await stopping.CancelAsync();
        await holding.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        stopping.Dispose();
    }

    private async Task HoldAsync(LedgerDatabase database)
    {
        System.Diagnostics.Activity.Current = null;
        while (true)
        {
            try
            {
                // The lock goes when the connection does: when it breaks, or when the server closes its pool.
                await database.UseAsync<bool>(async connection =>
                {
                    await new Sql("select pg_advisory_lock(?)", Host).ExecuteAsync(connection, stopping.Token);
                    held.TrySetResult();
                    while (true)
                    {
                        await connection.WaitAsync(stopping.Token);
                    }
                }, stopping.Token);
            }
            catch (LedgerException)
            {
                held.TrySetResult();
                await Task.Delay(TimeSpan.FromSeconds(1), stopping.Token);
            }
        }
    }
}
