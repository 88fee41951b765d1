using IstPlatform.Modelling;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;

// Engines on record read and write these for good: add nullable members, and never rename or remove one. See docs/engines.md.
namespace IstPlatform.Engine.Protocol;

public sealed record StudyFile(string Path, byte[] Content);

/// <summary>The host's first message: a revision's files and overrides.</summary>
public sealed record Opening(int Protocol, StudyFile[] Files, long? Seed, int? Replicates, int Workers);

/// <summary>The study as the engine reads it, or else the first reason why it cannot.</summary>
public sealed record Opened(Outline? Outline, string? Fault);

/// <param name="Replicate">Null to compute the result from nothing; otherwise the replicate of its run to give an account of.</param>
public sealed record EngineRequest(Place Place, int? Replicate = null);

/// <param name="Key">The engine's key for the result; null if it finds none in that place.</param>
public sealed record EngineReply(Digest? Key)
{
    /// <summary>Why it could not be computed.</summary>
    public string? Failure { get; init; }

    /// <summary>The result's output in canonical form.</summary>
    public byte[]? Output { get; init; }

    /// <summary>The output and all those behind it, furthest upstream first. Null unless the key is the one on record.</summary>
    public HashedOutputs[]? Upstream { get; init; }

    public bool UsesRecordedDecisions { get; init; }

    public LimitsBasis? Basis { get; init; }

    public Account? Account { get; init; }
}

public enum OutputForm
{
    Fits,
    Projections,
    Step,
    Decisions,
}

/// <summary>Names a step's output, some replicates of a conditioning or a projection, or all the outside decisions of a run.</summary>
/// <param name="Kind">Of the computation.</param>
/// <param name="Run">For a summary, the key of its projection.</param>
public sealed record OutputName(OutputForm Form, string Kind, Digest Key, int[] Replicates, Digest? Run = null)
{
    public static OutputName Of(Dependency need) => new(
        need.Computation switch { Conditioning => OutputForm.Fits, Projection => OutputForm.Projections, _ => OutputForm.Step },
        need.Computation.Kind.Name, need.Computation.Key, [.. need.Replicates], (need.Computation as Summary)?.Run.Key);
}

/// <param name="Hashes">One for a step, or one for each replicate.</param>
public sealed record HashedOutputs(OutputName Name, Digest[] Hashes)
{
    /// <summary>
    /// A fit's hash is that of its stored form in release 0.2.0, also where release 0.1.0 stored it as JSON. Engines on record hash that
    /// form, so this must go on doing so if a later release stores fits in another.
    /// </summary>
    public static Digest HashOf(Fit fit) => Digest.Of(StoredFit.ToBytes(fit));

    /// <summary>A projection's hash is that of a batch which holds it alone, as replicate 1.</summary>
    public static Digest HashOf(Projected projected) => Digest.Of(ProjectionBatch.ToBytes([(1, projected)]));
}

/// <summary>An artifact on record, and the replicates for which it counts.</summary>
public sealed record StoredOutput(int[] Replicates, byte[] Bytes);

/// <summary>One replicate, projected again.</summary>
/// <param name="Hash">As <see cref="HashedOutputs.HashOf(Projected)"/> gives it.</param>
/// <param name="Failure">Why the inputs allow it no numbers.</param>
public sealed record Account(Digest Hash, NamedValue[] Parameters, Measure[] Measures, Detail[] Details, string? Failure);

/// <summary>A line from the engine, with one member. The host answers a <paramref name="Read"/> with stored outputs.</summary>
public sealed record EngineMessage(Opened? Opened = null, EngineReply? Reply = null, OutputName? Read = null);
