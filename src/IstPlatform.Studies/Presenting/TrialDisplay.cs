using IstPlatform.Models.Results;

namespace IstPlatform.Studies.Presenting;

/// <summary>What the plots and tables of a trial need beyond its outputs. It is in no key.</summary>
public sealed record TrialDisplay
{
    /// <summary>The variant that takes no catch, if there is one.</summary>
    public string? Baseline { get; init; }

    public ScopeOrder[] Scopes { get; init; } = [];

    /// <summary>Recorded series that lead up to the projected trajectories of the same name and scope.</summary>
    public Trajectory[] Recorded { get; init; } = [];

    /// <summary>Real estimates, drawn over the fitted trajectories of the same name and scope.</summary>
    public Observation[] Observations { get; init; } = [];
}

/// <summary>The order in which the study lists the scopes of one <see cref="Quantity.ScopeKind"/>.</summary>
public sealed record ScopeOrder(string Kind, string[] Names);

/// <param name="Sd">Its standard deviation.</param>
public sealed record Observation(string Trajectory, string Scope, int Year, double Value, double Sd);
