using IstPlatform.Modelling.Presenting;
using IstPlatform.Modelling.Results;

namespace IstPlatform.Modelling;

/// <summary>The computations of one trial: the choice of its replicates, and a run for each variant.</summary>
/// <param name="Runs">One for each variant, in order.</param>
public sealed record ResolvedTrial(Selection Replicates, IReadOnlyList<TrialRun> Runs)
{
    public TrialDisplay Display { get; init; } = new();

    /// <summary>Null for the model's own. A study shows all that any of its trials asks for.</summary>
    public Presentation? Presentation { get; init; }

    /// <summary>Null for the model's own. A study has those of all its trials.</summary>
    public IReadOnlyList<Quantity>? Quantities { get; init; }
}
