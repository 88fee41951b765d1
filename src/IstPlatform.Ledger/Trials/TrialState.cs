using IstPlatform.Ledger.Events;
using IstPlatform.Modelling.Computations;
using IstPlatform.Studies;

namespace IstPlatform.Ledger.Trials;

/// <param name="Name">Of the variant or the threshold run.</param>
public sealed record RunPointer(string Name, Digest Projection);

/// <summary>From this revision on, the trial is these replicates and runs.</summary>
public sealed record TrialSpecified(int Revision, Digest Conditioning, int Fits, int Keep, RunPointer[] Runs) : LedgerEvent
{
    public static TrialSpecified Of(Trial trial, int revision) => new(
        revision, trial.Replicates.Conditioning.Key, trial.Replicates.Fits, trial.Replicates.Keep,
        [
            .. trial.Runs.Select(run => new RunPointer(run.Variant, run.Summary.Run.Key)),
            .. trial.Runs.SelectMany(run => run.Thresholds).Select(run => new RunPointer(run.Name, run.Summary.Run.Key)).Distinct(),
        ]);
}

/// <summary>One hypothesis about the population, under its name, through all revisions.</summary>
public sealed record TrialState : IEvolving<TrialState>
{
    public TrialSpecified? Specified { get; private init; }

    public LedgerEvent[] Decide(TrialSpecified offered) => Specified switch
    {
        null => [offered],
        { } now when now.Revision > offered.Revision => [], // From a run that has been superseded.
        { } now when (now.Conditioning, now.Fits, now.Keep) == (offered.Conditioning, offered.Fits, offered.Keep)
            && now.Runs.ToHashSet().SetEquals(offered.Runs) => [],
        _ => [offered],
    };

    public TrialState Evolve(RecordedEvent recorded) => recorded.Data is TrialSpecified specified ? new() { Specified = specified } : this;
}
