using System.Text.Json;
using IstPlatform.Ledger.Audit;
using IstPlatform.Ledger.Engines;
using IstPlatform.Ledger.Events;
using IstPlatform.Modelling.Computations;

namespace IstPlatform.Ledger.Bundles;

/// <summary>A review in a zip file that anybody may have made. Entries are read into memory by name, and never unpacked to disk.</summary>
public sealed class Bundle : ReviewSnapshot, IDisposable
{
    private readonly BundleArchive archive;
    private readonly bool eventsAreAsIndexed;
    private readonly Digest[] engines;

    private Bundle(BundleArchive archive, BundleIndex index, byte[] events)
        : base(index.Review)
    {
        (this.archive, eventsAreAsIndexed, engines) = (archive, Digest.Of(events) == index.Events, index.Engines ?? []);
        var stream = Streams.Review(Review);
        foreach (var (number, line) in Lines(events).Index())
        {
            // A line that names no stream is set in that of the line before it, whose check then finds it.
            stream = StreamOf(line) ?? stream;
            if (!stream.StartsWith(Streams.Range(Review).From, StringComparison.Ordinal) || stream.Any(char.IsControl))
            {
                throw BundleArchive.Damaged($"line {number + 1} of {BundleFormat.Events} is not an event of review {Review}");
            }

            StreamNamed(stream).Rows.Add(new StoredRow(line));
        }
    }

    /// <param name="file">Must be able to seek, and stay open for as long as the bundle does.</param>
    /// <exception cref="LedgerException">It is no bundle, is too large, is damaged or has a newer format.</exception>
    public static Bundle Open(Stream file)
    {
        var archive = new BundleArchive(file);
        try
        {
            var index = ReadIndex(archive.Read(BundleFormat.Index)
                ?? throw LedgerException.Invalid("bundle", $"this zip file is not a bundle: it has no {BundleFormat.Index}"));
            return new Bundle(
                archive, index, archive.Read(BundleFormat.Events) ?? throw BundleArchive.Damaged($"{BundleFormat.Events} is missing"));
        }
        catch
        {
            archive.Dispose();
            throw;
        }
    }

    public override Task<Dictionary<Digest, byte[]>> ArtifactsAsync(IEnumerable<Digest> hashes, CancellationToken cancellation) =>
        Task.FromResult(hashes.Distinct().ToDictionary(hash => hash, hash =>
        {
            cancellation.ThrowIfCancellationRequested();
            return Read(BundleFormat.PathOf(hash), hash, $"artifact {hash}");
        }));

    public override Task<EngineFiles?> EngineAsync(Digest hash, CancellationToken cancellation) =>
        Task.FromResult(engines.Contains(hash) ? ReadEngine(hash) : null);

    public void Dispose() => archive.Dispose();

    /// <summary>People read the copy of the study, so it must be the study; and nothing that no hash covers may ride along.</summary>
    internal override IEnumerable<string> OwnProblems(SoundHistory history)
    {
        if (!eventsAreAsIndexed)
        {
            yield return $"{BundleFormat.Events} was edited or cut off: {BundleFormat.Index} holds another hash for it";
        }

        var copies = history.Review.Latest!.Recorded.Files.ToLookup(file => BundleFormat.Study + file.Path, file => file.Content);
        foreach (var copy in copies.Where(copy => !Holds(copy.Key, copy.First())))
        {
            yield return $"{copy.Key} is not the file that revision {history.Review.Latest.Number} recorded";
        }

        var artifacts = history.Own.Concat(history.Computed).SelectMany(each => each.Data.Artifacts()).Select(BundleFormat.PathOf);
        string[] known = [BundleFormat.Index, BundleFormat.Events, BundleFormat.Crate, .. copies.Select(copy => copy.Key), .. artifacts];
        var carried = history.Engines.Select(engine => engine.Hash).Intersect(engines).SelectMany(hash =>
            ReadEngine(hash).Listing.Assemblies.Select(each => BundleFormat.PathOf(hash, each)).Append(BundleFormat.ListingOf(hash)));
        foreach (var name in archive.Names.Except(known.Concat(carried)))
        {
            yield return $"{name} was inserted: no event names it";
        }
    }

    private static BundleIndex ReadIndex(byte[] bytes)
    {
        try
        {
            using var document = JsonDocument.Parse(bytes);
            var format = document.RootElement.GetProperty("format").GetInt32();
            var index = format <= BundleFormat.Current
                ? Canonical.FromBytes<BundleIndex>(bytes)
                : throw LedgerException.Newer("this bundle", format, BundleFormat.Current);
            return format >= 1 && Streams.IsReviewId(index.Review ?? "") ? index : throw new FormatException();
        }
        catch (Exception error) when (RecordedEvent.IsMalformation(error))
        {
            throw BundleArchive.Damaged($"{BundleFormat.Index} cannot be read");
        }
    }

    /// <summary>A line too short to be an event ends the list, so that a file of line ends cannot fill the memory with rows.</summary>
    private static IEnumerable<byte[]> Lines(byte[] text)
    {
        const int ShortestEvent = 100;
        for (var start = 0; start < text.Length;)
        {
            var end = Array.IndexOf(text, (byte)'\n', start) is >= 0 and var found ? found : text.Length;
            yield return text[start..end];
            start = end - start < ShortestEvent ? text.Length : end + 1;
        }
    }

    private static string? StreamOf(byte[] line)
    {
        try
        {
            using var document = JsonDocument.Parse(line);
            return document.RootElement.GetProperty("stream").GetString();
        }
        catch (Exception error) when (RecordedEvent.IsMalformation(error))
        {
            return null;
        }
    }

    /// <param name="what">The entry, for a message.</param>
    private byte[] Read(string name, Digest hash, string what)
    {
        var bytes = archive.Read(name) ?? throw BundleArchive.Damaged($"{what} is missing");
        return Digest.Of(bytes) == hash ? bytes : throw BundleArchive.Damaged($"{what} has been altered");
    }

    private EngineFiles ReadEngine(Digest hash)
    {
        var (listing, contents) = (Read(BundleFormat.ListingOf(hash), hash, "its listing"), new Dictionary<Digest, byte[]>());
        foreach (var assembly in EngineListing.Parse(listing).Assemblies)
        {
            contents[assembly.Content] = Read(BundleFormat.PathOf(hash, assembly), assembly.Content, $"{assembly.Name}.dll");
        }

        return new EngineFiles(listing, contents);
    }

    private bool Holds(string name, Digest content)
    {
        try
        {
            return archive.Read(name) is { } bytes && Digest.Of(bytes) == content;
        }
        catch (LedgerException error) when (error.Error == LedgerError.Damaged)
        {
            return false;
        }
    }
}
