using IstPlatform.Ledger.Seals;

namespace IstPlatform.Ledger.Audit;

/// <summary>What came of recomputing one output.</summary>
/// <param name="Release">The release that made it.</param>
public sealed record ReplayOutcome(ResultId Id, ResultPlace Place, string Release)
{
    /// <summary>Why the replay does not confirm the record; null if it does.</summary>
    public string? Problem { get; init; }

    /// <summary>Null where it could not be recomputed.</summary>
    public object? Recomputed { get; init; }

    public Discrepancy Discrepancy { get; init; } = Discrepancy.None;

    /// <summary>This build gives the computation another key, so it is not the very computation that was recorded.</summary>
    public bool KeyDiffers { get; init; }

    public string[] VersionDifferences { get; init; } = [];

    /// <summary>It rests on an outside procedure, whose decisions were taken from the record.</summary>
    public bool UsesRecordedDecisions { get; init; }

    public bool Identical => Problem is null;

    public string Describe()
    {
        var versions = VersionDifferences.Length > 0
            ? $"has another model version ({string.Join("; ", VersionDifferences)})"
            : "derives other inputs for it from the study's files";
        return (Problem ?? "every bit is the same")
            + (KeyDiffers ? $". Release {Release} made it, and this build, {Ledger.Release.Version}, {versions}" : "")
            + (UsesRecordedDecisions ? ". The outside procedure was not run: its decisions were taken from the record" : "");
    }
}
