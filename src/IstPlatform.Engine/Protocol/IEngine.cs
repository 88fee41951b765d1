namespace IstPlatform.Engine.Protocol;

/// <summary>An engine that has read one revision. It takes one request at a time, and keeps what it has computed for the next.</summary>
public interface IEngine
{
    Opened Opened { get; }

    Task<EngineReply> AskAsync(EngineRequest request, CancellationToken cancellation);
}

/// <summary>What a review has on record. An engine that recomputes a result reads nothing from it but outside decisions.</summary>
public interface IRecord
{
    /// <summary>Those of the fits, the step's output or the decisions that are on record.</summary>
    Task<StoredOutput[]> ReadAsync(OutputName name);
}
