using IstPlatform.Ledger.Storage;
using IstPlatform.Modelling.Computations;

namespace IstPlatform.Ledger.Engines;

/// <summary>
/// Keeps engines in the ledger, as artifacts that belong to no review. An engine is there once, however many reviews name it, and so is
/// an assembly that several engines share. Being kept gives an engine no trust.
/// </summary>
public sealed class EngineStore(LedgerReader reader)
{
    /// <summary>Stands where an artifact's review would.</summary>
    private const string NoReview = "engines";

    /// <summary>Stores all of it or nothing.</summary>
    public async Task KeepAsync(EngineFiles engine, CancellationToken cancellation = default)
    {
        if (await HasAsync(engine.Hash, cancellation))
        {
            return;
        }

        // In one order, so that two writers cannot wait for each other.
        var artifacts = engine.Contents.Values.Append(engine.ListingBytes).Select(bytes => Artifact.Of(bytes))
            .OrderBy(each => each.Hash.ToString(), StringComparer.Ordinal);
        await reader.Database.ExecuteAsync(EventStore.Insert(NoReview, [.. artifacts]), cancellation);
    }

    /// <summary>Null if the ledger does not have it.</summary>
    /// <exception cref="LedgerException">A part of it is missing or altered.</exception>
    public async Task<EngineFiles?> FindAsync(Digest hash, CancellationToken cancellation)
    {
        if (!await HasAsync(hash, cancellation))
        {
            return null;
        }

        var listing = await reader.ArtifactAsync(NoReview, hash, cancellation);
        var contents = EngineListing.Parse(listing).Assemblies.Select(each => each.Content);
        return new EngineFiles(listing, await reader.ArtifactsAsync(NoReview, contents, cancellation));
    }

    private async Task<bool> HasAsync(Digest hash, CancellationToken cancellation) => await reader.Database.QueryAsync(
        new Sql("select 1 from ist.artifacts where review = ? and hash = ?", NoReview, hash.ToBytes()), _ => 0, cancellation) is [_];
}
