namespace IstPlatform.Ledger.Audit;

/// <summary>How far a verification or a replay has come. One thread may read it while others advance it.</summary>
public sealed class AuditProgress
{
    private volatile Stage stage = new("", 0, 0);
    private long replicates;

    public Stage Now => stage;

    /// <summary>The fits and projections that this process has recomputed. Those of a hosted engine are not counted.</summary>
    public long Replicates => Interlocked.Read(ref replicates);

    internal void Begin(string subject, int total) => stage = new(subject, 0, total);

    internal void Advance(int count) => stage = stage with { Done = stage.Done + count };

    internal void CountReplicate() => Interlocked.Increment(ref replicates);

    /// <param name="Subject">What is being checked, in the plural.</param>
    public sealed record Stage(string Subject, int Done, int Total);
}
