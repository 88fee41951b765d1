using System.Collections.Concurrent;
using IstPlatform.Modelling.Outside;
using IstPlatform.Modelling.Results;

namespace IstPlatform.Modelling.Computations;

/// <summary>Outputs held in memory, to hand to a computation.</summary>
public sealed class OutputSet : IOutputs
{
    private readonly ConcurrentDictionary<(Digest Key, int Replicate), object> outputs = new();

    public IDecisionSource? Decisions { get; set; }

    public void Add(Conditioning conditioning, int replicate, Fit fit) => outputs[(conditioning.Key, replicate)] = fit;

    public void Add(Projection projection, int replicate, Projected projected) => outputs[(projection.Key, replicate)] = projected;

    public void Add(Step step, object output) => outputs[(step.Key, 0)] = output;

    public Fit? Find(Conditioning conditioning, int replicate) => (Fit?)outputs.GetValueOrDefault((conditioning.Key, replicate));

    public Projected? Find(Projection projection, int replicate) => (Projected?)outputs.GetValueOrDefault((projection.Key, replicate));

    public object? FindOutput(Step step) => outputs.GetValueOrDefault((step.Key, 0));

    public bool Has(Dependency need) => need.Computation is Step step
        ? FindOutput(step) is not null
        : need.Replicates.All(replicate => outputs.ContainsKey((need.Computation.Key, replicate)));
}
