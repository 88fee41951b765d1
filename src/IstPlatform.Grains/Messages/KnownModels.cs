using System.Reflection;
using System.Runtime.Loader;
using IstPlatform.Ledger;
using IstPlatform.Modelling.Computations;

namespace IstPlatform.Grains.Messages;

/// <summary>The kinds of computation that this silo has.</summary>
internal sealed class KnownModels(string release, IReadOnlyList<Assembly> assemblies)
{
    // A conditioning comes with each of its replicates and runs, and a run comes again with its summary.
    private readonly RecentItems<Digest, Computation> unpacked = new(128);

    private readonly Lazy<Digest> fingerprint = new(() => Canonical.Hash(assemblies.Append(typeof(Computation).Assembly).Distinct()
        .SelectMany(assembly => assembly.GetTypes()).Select(type => type.GetCustomAttribute<ComputationKindAttribute>())
        .OfType<ComputationKindAttribute>().Select(kind => $"{kind.Name} {kind.Version}").Order(StringComparer.Ordinal)
        .Concat(assemblies.Where(assembly => AssemblyLoadContext.GetLoadContext(assembly) != AssemblyLoadContext.Default)
            .Select(installed => $"{installed.ManifestModule.ModuleVersionId}").Order(StringComparer.Ordinal))
        .Prepend(release).ToArray()));

    /// <summary>
    /// Of the release, of every kind with its version, and of the build of each installed model. Silos share work only where it is
    /// the same.
    /// </summary>
    public Digest Fingerprint => fingerprint.Value;

    public Computation Unpack(byte[][] parcel) =>
        ComputationParcel.Unpack(parcel, assemblies, (key, read) => unpacked.Find(key) ?? unpacked.Keep(key, read()));
}
