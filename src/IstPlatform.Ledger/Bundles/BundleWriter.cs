using System.IO.Compression;
using IstPlatform.Ledger.Audit;
using IstPlatform.Ledger.Engines;
using IstPlatform.Ledger.Events;
using IstPlatform.Modelling.Computations;

namespace IstPlatform.Ledger.Bundles;

/// <summary>The engines that a review's outputs name, as a bundle of it has them.</summary>
public sealed record BundledEngines(Digest[] Carried, Digest[] LeftOut);

/// <summary>Writes a review as a bundle. One release writes one history as the same bytes every time.</summary>
public static class BundleWriter
{
    /// <summary>The earliest time that a zip file can hold.</summary>
    private static readonly DateTimeOffset NoTime = new(1980, 1, 1, 0, 0, 0, TimeSpan.Zero);

    /// <param name="carries">Chooses among the engines that the ledger has.</param>
    /// <exception cref="LedgerException">The review is damaged, or too large for a bundle.</exception>
    public static async Task<BundledEngines> WriteAsync(
        ReviewSnapshot snapshot, Stream file, Func<EngineListing, bool> carries, CancellationToken cancellation)
    {
        var verified = await Verifier.VerifyAsync(snapshot, Expectations.None, cancellation);
        if (verified.Problems is [var first, ..])
        {
            throw new LedgerException(LedgerError.Damaged, first);
        }

        using var zip = new ZipArchive(file, ZipArchiveMode.Create, leaveOpen: true);
        var (count, total) = (0L, 0L);
        var events = EventsOf(snapshot);
        Digest[] engines = [.. verified.Engines.Where(each => each.Listing is { } kept && carries(kept)).Select(each => each.Hash)];
        var format = verified.Engines.Count > 0 ? BundleFormat.Current : BundleFormat.OfFirstRelease;
        var index = new BundleIndex(format, snapshot.Review, Release.Version, Digest.Of(events));
        Add(BundleFormat.Index, Canonical.ToBytes(engines is [] ? index : index with { Engines = engines }));
        Add(BundleFormat.Crate, await RoCrate.DescribeAsync(snapshot, verified.Review, engines, cancellation));
        Add(BundleFormat.Events, events);
        foreach (var (path, content) in verified.Review.Latest!.Recorded.Files)
        {
            Add(BundleFormat.Study + path, await snapshot.ArtifactAsync(content, cancellation));
        }

        foreach (var some in verified.Artifacts.OrderBy(hash => hash.ToString(), StringComparer.Ordinal).Chunk(Verifier.ArtifactsAtOnce))
        {
            var artifacts = await snapshot.ArtifactsAsync(some, cancellation);
            Array.ForEach(some, hash => Add(BundleFormat.PathOf(hash), artifacts[hash]));
        }

        foreach (var hash in engines)
        {
            var engine = (await snapshot.EngineAsync(hash, cancellation))!;
            Add(BundleFormat.ListingOf(hash), engine.ListingBytes);
            Array.ForEach(engine.Listing.Assemblies, each => Add(BundleFormat.PathOf(hash, each), engine.Contents[each.Content]));
        }

        return new BundledEngines(engines, [.. verified.Engines.Select(each => each.Hash).Except(engines)]);

        void Add(string name, byte[] bytes)
        {
            BundleFormat.CheckSize(++count, bytes.Length, total += bytes.Length);
            var entry = zip.CreateEntry(name, CompressionLevel.Optimal);
            entry.LastWriteTime = NoTime;
            using var content = entry.Open();
            content.Write(bytes);
        }
    }

    private static byte[] EventsOf(ReviewSnapshot snapshot)
    {
        var rows = snapshot.Stored.Values.Where(stream => stream.Id != Streams.Custody(snapshot.Review)).SelectMany(stream => stream.Rows);
        BundleFormat.CheckSize(1, rows.Sum(row => row.Bytes.Length + 1L), 0);
        var lines = new MemoryStream();
        foreach (var row in rows)
        {
            lines.Write(row.Bytes);
            lines.WriteByte((byte)'\n');
        }

        return lines.ToArray();
    }
}
