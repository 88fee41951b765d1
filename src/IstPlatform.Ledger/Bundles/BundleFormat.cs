using IstPlatform.Ledger.Engines;
using IstPlatform.Modelling.Computations;

namespace IstPlatform.Ledger.Bundles;

/// <summary>What <c>bundle.json</c> holds.</summary>
/// <param name="Review">Its id.</param>
/// <param name="Release">The release that wrote the bundle.</param>
/// <param name="Events">The hash of the whole file of events.</param>
public sealed record BundleIndex(int Format, string Review, string Release, Digest Events)
{
    /// <summary>The engines that it carries. Null for none.</summary>
    public Digest[]? Engines { get; init; }
}

/// <summary>The names and limits of a bundle, which docs/ledger-format.md describes.</summary>
public static class BundleFormat
{
    public const int Current = 2;

    /// <summary>Of a review with no output that release 0.1.0 could not read. Every later output names its engine.</summary>
    internal const int OfFirstRelease = 1;

    /// <summary>Of the zip file, and of all its entries unpacked.</summary>
    public const long MostBytes = 4L << 30;

    internal const int MostEntryBytes = 1 << 30;
    internal const int MostEntries = 2_000_000;

    internal const string Index = "bundle.json";
    internal const string Events = "events.jsonl";
    internal const string Crate = "ro-crate-metadata.json";
    internal const string Artifacts = "artifacts/";
    internal const string Study = "study/";

    internal static string PathOf(Digest artifact) => Artifacts + artifact;

    internal static string ListingOf(Digest engine) => $"engines/{engine}/engine.json";

    internal static string PathOf(Digest engine, EngineAssembly assembly) => $"engines/{engine}/{assembly.Name}.dll";

    /// <exception cref="LedgerException">A limit is exceeded.</exception>
    internal static void CheckSize(long entries, long largest, long total)
    {
        if (entries > MostEntries || largest > MostEntryBytes || total > MostBytes)
        {
            throw TooLarge();
        }
    }

    public static LedgerException TooLarge() => LedgerException.Invalid("bundle",
        $"a bundle may hold {MostEntries:N0} files, "
        + $"of at most {MostEntryBytes >> 30} GiB each and {MostBytes >> 30} GiB together when unpacked");
}
