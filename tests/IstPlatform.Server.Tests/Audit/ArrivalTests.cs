using IstPlatform.Grains.Reviews;
using IstPlatform.Ledger;
using IstPlatform.Ledger.Bundles;
using IstPlatform.Ledger.Events;
using IstPlatform.Ledger.Storage;
using IstPlatform.Modelling.Computations;
using Microsoft.Extensions.DependencyInjection;
using static IstPlatform.Server.Tests.TestServer;

namespace IstPlatform.Server.Tests.Audit;

public sealed class ArrivalTests(SharedServer shared)
{
    private const string CountOfEvents = "select count(*) from ist.mt_events where stream_id like $1";

    [Fact]
    public async Task An_import_in_the_form_that_crosses_silos_is_recorded_whole_or_not_at_all()
    {
        var id = (await shared.Server.RunAsync(AuditCalls.Small())).ReviewId;
        using var bundle = Bundle.Open(new MemoryStream(await shared.Server.ExportAsync(id)));
        await using var server = await StartAsync();
        var (silo, by) = (await server.Server.Silo.GetAsync(), new Provenance("ann", "imported", "cause", "trace"));
        var proposed = await BundleImport.ProposeAsync(bundle, server.Server.Services.GetRequiredService<LedgerDatabase>(), "ann", Stop);
        var arrival = Canonical.FromBytes<ImportedEvents>(Canonical.ToBytes(proposed!));

        await silo.ImportAsync(id, arrival, by);
        var events = await server.QueryAsync<long>(CountOfEvents, $"{id}%");
        var overtaken = await Assert.ThrowsAsync<LedgerException>(() => silo.ImportAsync(id, arrival, by));

        Assert.Equal(LedgerError.AlreadyExists, overtaken.Error);
        Assert.Equal(events, await server.QueryAsync<long>(CountOfEvents, $"{id}%"));

        // The refused write leaves a tombstone of Marten's, which a rebuild must pass over.
        await UntilAsync(async () => (await server.QueryAsync<long>(CountOfEvents, "mt_tombstone"))[0] > 0);
        Assert.Equal(events[0], (await server.Client.Admin.RebuildQueryTablesAsync(new(), cancellationToken: Stop)).Events);
        Assert.Empty((await server.VerifyAsync(id, (await shared.Server.ReviewAsync(id)).Seal.Code)).Problems);
    }
}
