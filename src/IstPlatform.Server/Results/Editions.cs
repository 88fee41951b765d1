using IstPlatform.Ledger;
using IstPlatform.Ledger.Reviews;
using IstPlatform.Ledger.Seals;
using IstPlatform.Ledger.Storage;
using IstPlatform.Modelling.Computations;
using IstPlatform.Studies;

namespace IstPlatform.Server.Results;

/// <summary>Opens editions, and the artifacts that their manifests name.</summary>
internal sealed class Editions(ReviewCatalog catalog, LedgerReader reader, FirstReleaseLimits firstRelease, IStudyReader studies)
{
    private readonly RecentItems<(string Review, Digest Artifact), object> outputs = new(2000);

    public FirstReleaseLimits FirstRelease => firstRelease;

    /// <summary>The review as it stood at a point, and the revision meant.</summary>
    /// <exception cref="LedgerException">There is no such revision, or was none at that time.</exception>
    public static (Review Review, Revision Revision) Locate(Review review, V1.AsOf? asOf)
    {
        if (asOf?.Time is not { } stamp)
        {
            return (review, asOf is { HasRevision: true } ? review.Revision(asOf.Revision) : review.Latest!);
        }

        try
        {
            var then = review.At(stamp.ToDateTime());
            return (then, then.Latest ?? throw new LedgerException(
                LedgerError.NotFound, $"review '{review.Name}' had no revision at {stamp.ToDateTime():u}; "
                    + $"it was opened at {review.Opened!.Time:u}"));
        }
        catch (InvalidOperationException)
        {
            throw LedgerException.Invalid("as_of.time", "the time is out of range");
        }
    }

    public Task<Edition> OpenAsync(Review review, V1.AsOf? asOf, CancellationToken cancellation)
    {
        (review, var revision) = Locate(review, asOf);
        return OpenAsync(review, revision, review.LatestSealOf(revision.Number), cancellation);
    }

    public async Task<Edition> OpenAsync(Review review, Revision revision, Seal? seal, CancellationToken cancellation)
    {
        var manifest = await catalog.ManifestAsync(review.Id, revision, seal, cancellation);
        return new(review, revision, seal, manifest)
        {
            NotReplayedHere = (await catalog.CustodyAsync(review.Id, cancellation)).AwaitsReplay,
            Lapsed = await catalog.LapsedActsAsync(review, manifest, cancellation),
        };
    }

    /// <summary>The outputs of those steps that have one, by key, in at most one query.</summary>
    public async Task<Dictionary<Digest, T>> ReadAsync<T>(Edition edition, IEnumerable<Output> steps, CancellationToken cancellation)
        where T : class
    {
        var review = edition.Review.Id;
        var wanted = steps.Where(step => step.Exists).DistinctBy(step => step.Key)
            .Select(step => (step.Key, Hash: step.Artifact!.Value, Known: outputs.Find((review, step.Artifact.Value)) as T)).ToList();
        var artifacts = await reader.ArtifactsAsync(
            review, wanted.Where(each => each.Known is null).Select(each => each.Hash), cancellation);
        return wanted.ToDictionary(
            each => each.Key, each => each.Known ?? (T)outputs.Keep((review, each.Hash), Canonical.FromBytes<T>(artifacts[each.Hash])));
    }

    /// <summary>Works out advice from the edition's artifacts.</summary>
    public Adviser AdviserOf(Edition edition, CancellationToken cancellation) =>
        new(name => studies.Models.Find(name), hashes => reader.ArtifactsAsync(edition.Review.Id, hashes, cancellation));
}
