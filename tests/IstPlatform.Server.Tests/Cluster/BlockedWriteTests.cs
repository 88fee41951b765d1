using IstPlatform.Ledger.Storage;
using IstPlatform.Server.Hosting;
using IstPlatform.Server.Tests.Toy;
using Microsoft.Extensions.DependencyInjection;
using Npgsql;
using static IstPlatform.Server.Tests.TestServer;

namespace IstPlatform.Server.Tests.Cluster;

public sealed class BlockedWriteTests
{
    private const string LockAll = "select from ist.mt_streams for update";

    [Fact]
    public async Task Another_sessions_lock_delays_only_its_own_streams_and_shows_in_the_health()
    {
        await using var server = await StartAsync();
        var (study, health) = (new ToyStudy(), server.Server.Services.GetRequiredService<Health>());
        await server.RunAsync(study);
        await using var other = new NpgsqlConnection(server.Options.ConnectionString);
        await other.OpenAsync(Stop);
        await using var transaction = await other.BeginTransactionAsync(Stop);
        await new Sql(LockAll).ExecuteAsync(other, Stop);

        var blocked = server.RunAsync(study with { PastCatch = 6 }, "another catch");
        await UntilAsync(async () => !await health.IsHealthyAsync(Stop));
        await server.RunAsync(new ToyStudy());

        Assert.False(blocked.IsCompleted);
        await transaction.RollbackAsync(Stop);
        await blocked;
        Assert.True(await health.IsHealthyAsync(Stop));
    }

    /// <summary>It waits out the 20 s that a connection may pause.</summary>
    [Fact(Explicit = true)]
    public async Task A_connection_of_ours_that_stalls_within_a_statement_is_ended()
    {
        await using var server = await StartAsync();
        var study = new ToyStudy();
        await server.RunAsync(study);
        await using var stalling = new LedgerDatabase(server.Options.ConnectionString);

        await Assert.ThrowsAsync<Ledger.LedgerException>(() => stalling.UseAsync(async connection =>
        {
            await new Sql("begin").ExecuteAsync(connection, Stop);
            await new Sql(LockAll).ExecuteAsync(connection, Stop);

            // The backend is now active and waits for its client, as it does for the rest of a large batch.
            await using var unfinished = await connection.BeginTextImportAsync("copy ist.progress from stdin", Stop);
            return await server.RunAsync(study with { PastCatch = 6 }, "another catch");
        }, Stop));

        Assert.Equal(2, (await server.RunAsync(study with { PastCatch = 6 })).Revision);
    }
}
