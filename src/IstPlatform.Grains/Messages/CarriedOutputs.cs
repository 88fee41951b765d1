using System.Collections.Concurrent;
using IstPlatform.Grains.Scheduling;
using IstPlatform.Ledger;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;

namespace IstPlatform.Grains.Messages;

/// <summary>
/// Outputs in a grain call, by key. A computation is handed only those that it named as needs, so it can read nothing else.
/// Whoever fills one leaves it alone once it is sent.
/// </summary>
[GenerateSerializer, Immutable, Alias("outputs")]
internal sealed class CarriedOutputs : IOutputs
{
    /// <summary>By key and hash. A step that a conditioning starts from comes with each of its replicates, and is read only once.</summary>
    private static readonly RecentItems<(Digest, Digest), StepOutput> ReceivedSteps = new(16);

    /// <summary>A <see cref="Fit"/>, a <see cref="Projected"/> or, under replicate 0, a step's output.</summary>
    [NonSerialized]
    private ConcurrentDictionary<(Digest Key, int Replicate), object> outputs = new(concurrencyLevel: 1, capacity: 1);

    [Id(0)]
    public PackedOutput[] Wire
    {
        get =>
        [
            .. outputs.Where(each => each.Value is not Projected).Select(each => each.Value is Fit fit
                ? new PackedOutput(JobKind.Fit, each.Key.Key.ToBytes(), each.Key.Replicate, FitForms.ToBytes(fit))
                : new PackedOutput(JobKind.Step, each.Key.Key.ToBytes(), 0, ((StepOutput)each.Value).Bytes)),
            .. outputs.Where(each => each.Value is Projected)
                .GroupBy(each => each.Key.Key, each => (each.Key.Replicate, (Projected)each.Value))
                .Select(run => new PackedOutput(JobKind.Projection, run.Key.ToBytes(), 0, ProjectionBatch.ToBytes([.. run]))),
        ];
        set => outputs = new(value.SelectMany(packed => packed.Kind switch
        {
            JobKind.Fit => [Entry(packed, packed.Replicate, FitForms.FromBytes(packed.Bytes))],
            JobKind.Step => [Entry(packed, 0, Received(packed))],
            _ => ProjectionBatch.FromBytes(packed.Bytes).Select(each => Entry(packed, each.Replicate, each.Projected)),
        }));
    }

    /// <summary>Takes the stored bytes, so that what a step gives others is the same whether it was just computed or is reused.</summary>
    public void Add(Step step, byte[] output) => outputs[(step.Key, 0)] = new StepOutput(output);

    public void Add(Replicated family, int replicate, object output) => outputs[(family.Key, replicate)] = output;

    public byte[]? BytesOf(Step step) => (outputs.GetValueOrDefault((step.Key, 0)) as StepOutput)?.Bytes;

    public object? OutputOf(Replicated family, int replicate) => outputs.GetValueOrDefault((family.Key, replicate));

    public bool Has(Dependency need) => Keys(need).All(outputs.ContainsKey);

    /// <summary>Those of these outputs that some needs name.</summary>
    public CarriedOutputs Only(IEnumerable<Dependency> needs)
    {
        var part = new CarriedOutputs();
        foreach (var key in needs.SelectMany(Keys).Where(outputs.ContainsKey))
        {
            part.outputs[key] = outputs[key];
        }

        return part;
    }

    public Fit? Find(Conditioning conditioning, int replicate) => (Fit?)OutputOf(conditioning, replicate);

    public Projected? Find(Projection projection, int replicate) => (Projected?)OutputOf(projection, replicate);

    public object? FindOutput(Step step) => (outputs.GetValueOrDefault((step.Key, 0)) as StepOutput)?.As(step.OutputType);

    private static IEnumerable<(Digest, int)> Keys(Dependency need) =>
        need.Computation is Step ? [(need.Computation.Key, 0)] : need.Replicates.Select(replicate => (need.Computation.Key, replicate));

    private static StepOutput Received(PackedOutput step)
    {
        var name = (new Digest(step.Key), Digest.Of(step.Bytes));
        return ReceivedSteps.Find(name) ?? ReceivedSteps.Keep(name, new StepOutput(step.Bytes));
    }

    private static KeyValuePair<(Digest, int), object> Entry(PackedOutput packed, int replicate, object output) =>
        new((new Digest(packed.Key), replicate), output);

    private sealed class StepOutput(byte[] bytes)
    {
        private object? value;

        public byte[] Bytes => bytes;

        public object As(Type type) => value ??= Canonical.FromBytes(bytes, type);
    }
}

/// <summary>A fit, a step's output or a batch of projections, in its stored form.</summary>
[GenerateSerializer, Immutable, Alias("output")]
internal sealed record PackedOutput(JobKind Kind, byte[] Key, int Replicate, byte[] Bytes);
