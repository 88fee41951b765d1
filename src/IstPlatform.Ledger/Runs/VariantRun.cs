using System.Collections.Immutable;
using IstPlatform.Ledger.Events;
using IstPlatform.Ledger.Seals;
using IstPlatform.Modelling.Computations;

namespace IstPlatform.Ledger.Runs;

/// <param name="Replicates">Those that the batch adds to the run. After a race between two writers it can hold more.</param>
public sealed record ReplicatesProjected(ComputationVersion Computation, int[] Replicates, Digest Batch) : OutputRecorded
{
    public override IEnumerable<Digest> Artifacts() => [Batch];
}

/// <summary>The run has its statistics over one selection of replicates. More replicates complete it again, under another key.</summary>
public sealed record RunCompleted(ComputationVersion Computation, Digest Key, Digest Output, Digest Numbers) : OutputRecorded
{
    public override IEnumerable<Digest> Artifacts() => [Output];

    public Output AsListed() => new(Key, Output, Numbers) { Engine = Engine };
}

/// <summary>One variant projected over the replicates of one trial.</summary>
public sealed record VariantRun : IEvolving<VariantRun>
{
    /// <summary>The artifact that holds each projected replicate.</summary>
    public ImmutableDictionary<int, Digest> Batches { get; private init; } = ImmutableDictionary<int, Digest>.Empty;

    /// <summary>By the summary's key.</summary>
    public ImmutableDictionary<Digest, Output> Summaries { get; private init; } = ImmutableDictionary<Digest, Output>.Empty;

    public LedgerEvent[] Decide(ReplicatesProjected offered) =>
        offered.Replicates.Where(replicate => !Batches.ContainsKey(replicate)).ToArray() is { Length: > 0 } added
            ? [offered with { Replicates = added }]
            : [];

    public LedgerEvent[] Decide(RunCompleted offered) => Summaries.GetValueOrDefault(offered.Key)?.Artifact switch
    {
        null => [offered],
        { } kept when kept == offered.Output => [],
        { } kept => [new OutputDiverged(kept, offered.Output)],
    };

    public VariantRun Evolve(RecordedEvent recorded) => recorded.Data switch
    {
        ReplicatesProjected added => this with
        {
            Batches = Batches.SetItems(added.Replicates.Select(replicate => KeyValuePair.Create(replicate, added.Batch))),
        },
        RunCompleted done => this with { Summaries = Summaries.SetItem(done.Key, done.AsListed()) },
        _ => this,
    };
}
