using System.Collections.Concurrent;
using IstPlatform.Models.Graph;
using IstPlatform.Models.Results;

namespace IstPlatform.Grains.Messages;

/// <summary>
/// Outputs in a grain call, by key. A computation is handed only those that it named as needs, so it can read nothing else.
/// Whoever fills one leaves it alone once it is sent.
/// </summary>
[GenerateSerializer, Immutable, Alias("outputs")]
internal sealed class CarriedOutputs : IOutputs
{
    /// <summary>A <see cref="Fit"/>, a <see cref="Projected"/> or, under replicate 0, a step's output.</summary>
    [NonSerialized]
    private ConcurrentDictionary<(Digest Key, int Replicate), object> outputs = new(concurrencyLevel: 1, capacity: 1);

    [Id(0)]
    public byte[] Wire
    {
        get => Canonical.ToBytes<Packed[]>(
        [
            .. outputs.Where(each => each.Value is not Projected)
                .Select(each => new Packed(each.Key.Key, each.Key.Replicate, each.Value as Fit, Step: (each.Value as StepOutput)?.Bytes)),
            .. outputs.Where(each => each.Value is Projected).GroupBy(each => each.Key.Key, each => (each.Key.Replicate, (Projected)each.Value))
                .Select(run => new Packed(run.Key, 0, Batch: ProjectionBatch.ToBytes([.. run]))),
        ]);
        set => outputs = new(Canonical.FromBytes<Packed[]>(value).SelectMany(packed => packed.Batch is null
            ? [Entry(packed.Key, packed.Replicate, packed.Fit ?? (object)new StepOutput(packed.Step!))]
            : ProjectionBatch.FromBytes(packed.Batch).Select(each => Entry(packed.Key, each.Replicate, each.Projected))));
    }

    /// <summary>Takes the stored bytes, so that what a step gives others is the same whether it was just computed or is reused.</summary>
    public void Add(Step step, byte[] output) => outputs[(step.Key, 0)] = new StepOutput(output);

    public void Add(Replicated family, int replicate, object output) => outputs[(family.Key, replicate)] = output;

    public byte[]? BytesOf(Step step) => (outputs.GetValueOrDefault((step.Key, 0)) as StepOutput)?.Bytes;

    public object? OutputOf(Replicated family, int replicate) => outputs.GetValueOrDefault((family.Key, replicate));

    public bool Has(Need need) => Keys(need).All(outputs.ContainsKey);

    /// <summary>Those of these outputs that some needs name.</summary>
    public CarriedOutputs Only(IEnumerable<Need> needs)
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

    private static IEnumerable<(Digest, int)> Keys(Need need) =>
        need.Computation is Step ? [(need.Computation.Key, 0)] : need.Replicates.Select(replicate => (need.Computation.Key, replicate));

    private static KeyValuePair<(Digest, int), object> Entry(Digest key, int replicate, object output) => new((key, replicate), output);

    private sealed record Packed(Digest Key, int Replicate, Fit? Fit = null, byte[]? Step = null, byte[]? Batch = null);

    private sealed class StepOutput(byte[] bytes)
    {
        private object? value;

        public byte[] Bytes => bytes;

        public object As(Type type) => value ??= Canonical.FromBytes(bytes, type);
    }
}
