using IstPlatform.Engine.Protocol;
using IstPlatform.Ledger;
using IstPlatform.Ledger.Audit;
using IstPlatform.Ledger.Seals;
using IstPlatform.Ledger.Storage;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;
using IstPlatform.Server.Results;
using IstPlatform.Server.Runs;
using IstPlatform.Studies;

namespace IstPlatform.Server.Tables;

/// <summary>The fits and projections behind one edition's results, for one request.</summary>
internal sealed class StoredReplicates(
    Edition edition, Editions editions, StudyCache studies, LedgerReader reader, CancellationToken cancellation)
{
    /// <summary>How many replicates are read at a time, which bounds the memory.</summary>
    public const int BatchSize = 100;

    public Edition Edition => edition;

    public CancellationToken Cancellation => cancellation;

    public ReviewRecord Record { get; } = new(new LedgerSource(reader, edition.Review.Id), cancellation);

    /// <inheritdoc cref="StudyCache.StudyAsync"/>
    public Task<Study?> StudyAsync() => studies.StudyAsync(edition, cancellation);

    public async Task<T> ReadAsync<T>(Output step)
        where T : class => (await editions.ReadAsync<T>(edition, [step], cancellation))[step.Key];

    /// <exception cref="LedgerException">One is not on record.</exception>
    public async IAsyncEnumerable<(int Replicate, Fit Fit)> FitsAsync(Digest conditioning, IEnumerable<int> replicates)
    {
        foreach (var batch in replicates.Chunk(BatchSize))
        {
            var found = await Record.ReadAsync(new OutputName(OutputForm.Fits, "", conditioning, batch));
            foreach (var stored in found.Length == batch.Length ? found : throw Lost(conditioning))
            {
                yield return (stored.Replicates[0], StoredFit.FromBytes(stored.Bytes));
            }
        }
    }

    /// <exception cref="LedgerException">One is not on record.</exception>
    public async Task<Dictionary<int, Projected>> ProjectionsAsync(Digest run, IReadOnlyCollection<int> replicates) =>
        await Record.ProjectionsAsync(run, replicates) is var found && found.Count == replicates.Count ? found : throw Lost(run);

    private static LedgerException Lost(Digest key) => new(LedgerError.Damaged, $"computation {key} lacks a replicate that a seal covers");
}
