namespace IstPlatform.Modelling.Computations;

/// <summary>A single computation over others' outputs: a selection, a summary, a verdict, a tuning.</summary>
public abstract record Step : Computation
{
    private protected Step()
    {
    }

    /// <summary>The type of its output, which is stored in <see cref="Canonical"/> form.</summary>
    internal abstract Type OutputType { get; }

    /// <summary>
    /// All that it reads, as far as the outputs known so far reveal. The platform makes these ready and asks again,
    /// until it has named nothing that is not ready: that is how a finished computation adds more.
    /// </summary>
    public abstract IEnumerable<Dependency> Needs(IOutputs known);

    internal abstract object ComputeOutput(IOutputs upstream);
}

/// <summary>The base of a model's own steps. Their output is a record of plain values, which the ledger stores.</summary>
public abstract record Step<TOutput> : Step
    where TOutput : class
{
    internal sealed override Type OutputType => typeof(TOutput);

    public abstract TOutput Compute(IOutputs upstream);

    internal sealed override object ComputeOutput(IOutputs upstream) => Compute(upstream);
}
