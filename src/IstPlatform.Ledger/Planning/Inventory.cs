using System.Collections.Concurrent;
using IstPlatform.Ledger.Events;
using IstPlatform.Ledger.Replicates;
using IstPlatform.Ledger.Runs;
using IstPlatform.Ledger.Seals;
using IstPlatform.Ledger.Steps;
using IstPlatform.Ledger.Storage;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;

namespace IstPlatform.Ledger.Planning;

/// <summary>What a review's ledger already holds, read in bulk so that work which is reused wakes no grain.</summary>
/// <remarks>Each stream is read once. The ledger may have gained more since, which the stream's grain then finds out.</remarks>
public sealed class Inventory(LedgerReader reader, string review)
{
    private readonly ConcurrentDictionary<string, RecordedEvent[]> streams = new();
    private readonly ConcurrentDictionary<string, object> states = new();
    private readonly ConcurrentDictionary<(Digest, int), string> replicateStreams = new();

    public string Review => review;

    public string StreamOf(Step step) => step is Summary summary ? StreamOf(summary.Run) : Streams.Step(review, step.Key);

    public string StreamOf(Projection projection) => Streams.Run(review, projection.Key);

    public string StreamOf(Conditioning conditioning, int replicate) =>
        replicateStreams.GetOrAdd((conditioning.Key, replicate), _ => Streams.Replicate(review, conditioning, replicate));

    public IEnumerable<string> StreamsOf(Replicated family, IEnumerable<int> replicates) => family is Conditioning conditioning
        ? replicates.Select(replicate => StreamOf(conditioning, replicate))
        : [StreamOf((Projection)family)];

    /// <summary>Reads those of the streams that it has not read yet. The other members answer only for streams that it has.</summary>
    public async Task LoadAsync(IEnumerable<string> wanted, CancellationToken cancellation = default)
    {
        string[] unread = [.. wanted.Where(stream => !streams.ContainsKey(stream)).Distinct()];
        if (unread.Length > 0)
        {
            var events = await reader.EventsAsync(unread, cancellation);
            Array.ForEach(unread, stream => streams.TryAdd(stream, [.. events[stream]]));
        }
    }

    public bool IsEmpty(string stream) => streams[stream].Length == 0;

    public TState State<TState>(string stream)
        where TState : IEvolving<TState>, new() =>
        (TState)states.GetOrAdd(stream, _ => new StreamHistory<TState>(stream).After(streams[stream]).State);

    public Output? Find(Step step) => step is Summary
        ? State<VariantRun>(StreamOf(step)).Summaries.GetValueOrDefault(step.Key)
        : State<StepState>(StreamOf(step)).Output;

    /// <summary>The artifact that holds one replicate's output, or null.</summary>
    public Digest? Find(Replicated family, int replicate) => family is Conditioning conditioning
        ? State<Replicate>(StreamOf(conditioning, replicate)).Fit
        : State<VariantRun>(StreamOf((Projection)family)).Batches.TryGetValue(replicate, out var batch) ? batch : null;
}
