using IstPlatform.Ledger.Audit;
using IstPlatform.Ledger.Events;
using IstPlatform.Modelling;
using IstPlatform.Modelling.Computations;

namespace IstPlatform.Ledger.Engines;

/// <param name="Name">Of the assembly, whose file is that name with <c>.dll</c>.</param>
public sealed record EngineAssembly(string Name, Digest Content);

/// <summary>What an engine consists of. The hash of its canonical form names the engine: see docs/engines.md.</summary>
/// <param name="Assemblies">In ordinal order of their names.</param>
/// <param name="Models">The names of those that hold models.</param>
/// <param name="Bundled">Whether all of it came with the platform, so that none of it is a user's own.</param>
public sealed record EngineListing(EngineAssembly[] Assemblies, string[] Models, bool Bundled)
{
    /// <exception cref="LedgerException">The bytes are no listing.</exception>
    public static EngineListing Parse(byte[] bytes)
    {
        try
        {
            var listing = Canonical.FromBytes<EngineListing>(bytes);
            var names = listing.Assemblies.Select(each => each.Name).Where(StudyFiles.IsSafePath).Distinct();
            return Completeness.Holds(listing) && names.Count() == listing.Assemblies.Length ? listing : throw new FormatException();
        }
        catch (Exception error) when (RecordedEvent.IsMalformation(error))
        {
            throw new LedgerException(LedgerError.Damaged, "its listing cannot be read");
        }
    }
}
