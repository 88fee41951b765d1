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
    public Digest Hash() => Canonical.Hash(this);
}
