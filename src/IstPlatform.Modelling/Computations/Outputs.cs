using IstPlatform.Modelling.Outside;
using IstPlatform.Modelling.Results;

namespace IstPlatform.Modelling.Computations;

/// <summary>A step's output, or the outputs of some replicates of a conditioning or a projection.</summary>
public sealed record Dependency
{
    public Dependency(Step step) => (Computation, Replicates) = (step, []);

    public Dependency(Replicated family, IReadOnlyList<int> replicates) => (Computation, Replicates) = (family, replicates);

    public Computation Computation { get; }

    /// <summary>Empty for a step.</summary>
    public IReadOnlyList<int> Replicates { get; }
}

/// <summary>Outputs of computations, by key. Each method gives null for one that is not known. Safe to read from several threads.</summary>
public interface IOutputs
{
    /// <summary>Who answers for outside procedures, whose decisions are inputs like any other.</summary>
    IDecisionSource? Decisions => null;

    Fit? Find(Conditioning conditioning, int replicate);

    Projected? Find(Projection projection, int replicate);

    object? FindOutput(Step step);
}

/// <summary>Reads the outputs that a computation has named as its needs. <c>Get</c> throws for any other.</summary>
public static class OutputsExtensions
{
    public static T? Find<T>(this IOutputs outputs, Step<T> step)
        where T : class => (T?)outputs.FindOutput(step);

    public static T Get<T>(this IOutputs outputs, Step<T> step)
        where T : class => outputs.Find(step) ?? throw NotReady(step);

    public static Fit Get(this IOutputs outputs, Conditioning conditioning, int replicate) =>
        outputs.Find(conditioning, replicate) ?? throw NotReady(conditioning);

    public static Projected Get(this IOutputs outputs, Projection projection, int replicate) =>
        outputs.Find(projection, replicate) ?? throw NotReady(projection);

    private static InvalidOperationException NotReady(Computation computation) =>
        new($"The output of {computation.Kind.Name} {computation.Key} was read without being named as a need.");
}
