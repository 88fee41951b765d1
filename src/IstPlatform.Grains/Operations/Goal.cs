using IstPlatform.Ledger.Cluster;
using IstPlatform.Ledger.Planning;
using IstPlatform.Ledger.Reviews;
using IstPlatform.Ledger.Seals;
using IstPlatform.Modelling.Computations;
using IstPlatform.Studies;

namespace IstPlatform.Grains.Operations;

/// <summary>What an operation is to bring about.</summary>
public abstract class Goal
{
    private protected Goal()
    {
    }

    public abstract OperationKind Kind { get; }

    /// <summary>Enough to make this goal again from its study.</summary>
    internal abstract OperationScope Scope { get; }

    /// <summary>The runs whose cost can be foreseen.</summary>
    internal virtual Workload Foreseeable => new([]);

    /// <summary>The steps to compute, in groups that share most of their work.</summary>
    internal abstract IEnumerable<IEnumerable<Step>> Groups { get; }

    internal static Goal Of(OperationScope scope, Study study)
    {
        if (scope.Tuning is { } tuning)
        {
            return new TuneGoal(tuning, study);
        }

        return scope.LimitsYear is { } year
            ? LimitsGoal.For(study, scope.Variants[0], year)
            : new RunGoal(study, scope.Trials, scope.Variants);
    }

    /// <summary>The operation's end if a manifest already holds all that is asked for, or null.</summary>
    public abstract OperationEnded? MetBy(Manifest manifest, OperationEnded ended);

    /// <summary>Once every step has been computed: adds what the manifest and the operation's end must say of them.</summary>
    internal abstract Task<(Manifest, OperationEnded)> ConcludeAsync(Evaluator evaluator, Manifest manifest, OperationEnded ended);
}
