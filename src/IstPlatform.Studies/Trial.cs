using IstPlatform.Modelling;
using IstPlatform.Modelling.Advice;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Presenting;
using IstPlatform.Modelling.Results;

namespace IstPlatform.Studies;

/// <summary>One hypothesis of a study, resolved to computations.</summary>
/// <param name="Replicates">Its conditioning, and which replicates of that are projected.</param>
/// <param name="Runs">One for each of the study's variants that applies to it.</param>
/// <param name="Sources">The table rows that it reads.</param>
public sealed record Trial(
    string Name, string? Description, TrialWeight Weight, Selection Replicates, IReadOnlyList<TrialRun> Runs,
    IReadOnlyList<DataSource> Sources)
{
    public TrialDisplay Display { get; init; } = new();

    public IReadOnlyList<DefaultBound> DefaultBounds { get; init; } = [];

    public IReadOnlyList<StatedBound> StatedBounds { get; init; } = [];

    /// <summary>Run only when named by <c>--trials</c>. Results and advice are complete without it.</summary>
    public bool OnRequest { get; init; }

    /// <summary>Why it cannot be run with the study's number of replicates, or null. Only one that runs on request can have this.</summary>
    public Fault? Hindrance { get; init; }

    /// <inheritdoc cref="ResolvedTrial.LikelihoodBasis"/>
    internal Lazy<Digest>? LikelihoodBasis { get; init; }

    /// <summary>Its place in a grid of trials; empty for a trial that is written out alone.</summary>
    public IReadOnlyList<FactorLevel> Levels { get; init; } = [];

    /// <summary>The key of its entry under <c>trials</c>.</summary>
    public string Entry { get; init; } = Name;
}

/// <param name="Value">Its number, where the factor is a plain list of a setting's values.</param>
public sealed record FactorLevel(string Factor, string Level, double? Value = null);

public sealed record SkippedTrial(string Name, string? Description, string Reason);
