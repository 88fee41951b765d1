using System.Collections.Concurrent;
using IstPlatform.Ledger.Seals;
using IstPlatform.Ledger.Storage;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;
using IstPlatform.Studies;

namespace IstPlatform.Ledger.Planning;

/// <summary>
/// Counts the fits that ended on a bound, and notes poor posterior samples. It reads from the ledger only fits that it has not been
/// shown, and that no earlier manifest has counted.
/// </summary>
/// <param name="review">Its id.</param>
/// <param name="earlier">A manifest of any revision of the review, or null.</param>
public sealed class BoundCounter(LedgerReader reader, string review, Manifest? earlier)
{
    private readonly ConcurrentDictionary<(Digest Conditioning, int Replicate), NamedValue[]> onBound = new();
    private readonly ConcurrentDictionary<Digest, double> poorSamples = new();

    public void Note(Digest conditioning, int replicate, Fit fit)
    {
        if (fit.Sample is { IsPoor: true, EffectiveSize: var size })
        {
            poorSamples[conditioning] = size;
        }

        onBound[(conditioning, replicate)] =
            fit.OnBound.Length == 0 ? [] : Array.FindAll(fit.Parameters, parameter => fit.OnBound.Contains(parameter.Name));
    }

    /// <summary>Gives a study's manifest a count for each trial that has been conditioned, and has bounds or a posterior.</summary>
    public async Task<Manifest> AddCountsAsync(Study study, Manifest manifest, CancellationToken cancellation)
    {
        var known = (earlier?.OnBound ?? []).DistinctBy(count => count.Selection).ToDictionary(count => count.Selection);
        var counts = new List<BoundCount>();
        foreach (var (trial, listed) in study.Trials.Zip(manifest.Trials))
        {
            var isWatched = trial.DefaultBounds.Count + trial.StatedBounds.Count > 0
                || trial.Replicates.Conditioning.SampleBehind() is not null;
            if (isWatched && listed.Selection is { Artifact: { } selected, Key: var key })
            {
                var count = known.GetValueOrDefault(key) ?? (known[key] = await CountAsync(trial, selected, cancellation));
                var defaults = trial.DefaultBounds.Where(bound => count.Hits.Any(hit => hit.IsOn(bound))).Distinct();
                var stated = trial.StatedBounds.Where(bound => count.FitsOn(bound) > 0).Distinct().ToArray();
                counts.Add(count with { Trial = trial.Name, Defaults = [.. defaults], Stated = stated.Length > 0 ? stated : null });
            }
        }

        return manifest with { OnBound = counts.Count > 0 ? [.. counts] : null };
    }

    private async Task<BoundCount> CountAsync(Trial trial, Digest selected, CancellationToken cancellation)
    {
        var (selection, conditioning) = (trial.Replicates, trial.Replicates.Conditioning);
        var kept = selection.Keep >= selection.Fits
            ? selection.Candidates
            : Canonical.FromBytes<Selected>(await reader.ArtifactAsync(review, selected, cancellation)).Kept;
        if (kept.Where(replicate => !onBound.ContainsKey((conditioning.Key, replicate))).ToList() is [_, ..] unseen)
        {
            await ReadAsync(conditioning, unseen, cancellation);
        }

        var hits = kept.SelectMany(replicate => onBound[(conditioning.Key, replicate)]).CountBy(parameter => parameter)
            .Select(each => new BoundHit(each.Key.Name, each.Key.Value, each.Value));
        return new BoundCount(trial.Name, selection.Key, kept.Count, [.. hits], [])
        {
            PoorSample = poorSamples.TryGetValue(conditioning.Key, out var size) ? size : null,
        };
    }

    private async Task ReadAsync(Conditioning conditioning, List<int> replicates, CancellationToken cancellation)
    {
        var inventory = new Inventory(reader, review);
        await inventory.LoadAsync(inventory.StreamsOf(conditioning, replicates), cancellation);
        var wanted = replicates.ToLookup(replicate => inventory.Find(conditioning, replicate)
            ?? throw new LedgerException(LedgerError.Damaged, $"fit {replicate} of conditioning {conditioning.Key} is missing"));
        foreach (var (hash, bytes) in await reader.ArtifactsAsync(review, wanted.Select(same => same.Key), cancellation))
        {
            var fit = StoredFit.FromBytes(bytes);
            foreach (var replicate in wanted[hash])
            {
                Note(conditioning.Key, replicate, fit);
            }
        }
    }
}
