using IstPlatform.Ledger.Engines;
using IstPlatform.Ledger.Seals;

namespace IstPlatform.Ledger.Audit;

/// <summary>What came of recomputing one output.</summary>
public sealed record ReplayOutcome(ResultId Id, ResultPlace Place, Maker Maker)
{
    /// <summary>Why the replay does not confirm the record; null if it does.</summary>
    public string? Problem { get; init; }

    /// <summary>No engine could recompute it, so nothing is known for or against the record.</summary>
    public bool CouldNotRun { get; init; }

    /// <summary>The engine that confirmed it, or else this build's. Null if this build lacks the model and no other did.</summary>
    public EngineUse? Engine { get; init; }

    /// <summary>That engine's output in canonical form. Null where it could not be recomputed.</summary>
    public byte[]? Recomputed { get; init; }

    public Discrepancy Discrepancy { get; init; } = Discrepancy.None;

    /// <summary>This build gives the computation another key, so it is not the very computation that was recorded.</summary>
    public bool KeyDiffers { get; init; }

    public string[] VersionDifferences { get; init; } = [];

    /// <summary>It rests on an outside procedure, whose decisions were taken from the record.</summary>
    public bool UsesRecordedDecisions { get; init; }

    /// <summary>What came of the other engines, as sentences without their full stops.</summary>
    public string[] Remarks { get; init; } = [];

    public bool Identical => Problem is null;

    public string Describe()
    {
        var versions = VersionDifferences.Length > 0
            ? $"has another model version ({string.Join("; ", VersionDifferences)})"
            : "derives other inputs for it from the study's files";
        return (Problem ?? "every bit is the same")
            + (Engine is { Reason: not TrustReason.ThisBuild } ? $". {Engine}" : "")
            + (KeyDiffers ? $". Release {Maker.Release} made it, and this build, {Release.Version}, {versions}" : "")
            + string.Concat(Remarks.Select(remark => $". {remark}"))
            + (UsesRecordedDecisions ? ". The outside procedure was not run: its decisions were taken from the record" : "");
    }
}
