using System.Text.Json;
using IstPlatform.Ledger.Replicates;
using IstPlatform.Ledger.Reviews;
using IstPlatform.Ledger.Runs;
using IstPlatform.Ledger.Steps;
using IstPlatform.Ledger.Trials;
using IstPlatform.Models.Graph;

namespace IstPlatform.Ledger.Events;

/// <summary>The stored names of events, and the way from every earlier format to today's records.</summary>
public static class EventFormat
{
    /// <summary>Raise it with any change that an earlier release would misread, and add a case to <see cref="Upcast"/>.</summary>
    public const int Current = 1;

    private static readonly Dictionary<string, Type> Types = new()
    {
        ["ReviewOpened"] = typeof(ReviewOpened),
        ["RevisionRecorded"] = typeof(RevisionRecorded),
        ["SpecificationRevised"] = typeof(SpecificationRevised),
        ["CatchSeriesAmended"] = typeof(CatchSeriesAmended),
        ["SurveysAmended"] = typeof(SurveysAmended),
        ["DataAmended"] = typeof(DataAmended),
        ["ReconditioningRequired"] = typeof(ReconditioningRequired),
        ["OperationStarted"] = typeof(OperationStarted),
        ["CancellationRequested"] = typeof(CancellationRequested),
        ["OperationEnded"] = typeof(OperationEnded),
        ["ConditioningAccepted"] = typeof(ConditioningAccepted),
        ["VerdictJudged"] = typeof(VerdictJudged),
        ["RevisionAdopted"] = typeof(RevisionAdopted),
        ["RevisionSealed"] = typeof(RevisionSealed),
        ["SealSigned"] = typeof(SealSigned),
        ["TrialSpecified"] = typeof(TrialSpecified),
        ["ReplicateConditioned"] = typeof(ReplicateConditioned),
        ["ReplicatesProjected"] = typeof(ReplicatesProjected),
        ["RunCompleted"] = typeof(RunCompleted),
        ["StepCompleted"] = typeof(StepCompleted),
        ["AttemptFailed"] = typeof(AttemptFailed),
        ["OutputDiverged"] = typeof(OutputDiverged),
    };

    private static readonly Dictionary<Type, string> Names = Types.ToDictionary(each => each.Value, each => each.Key);

    public static string NameOf(LedgerEvent data) => Names[data.GetType()];

    /// <summary>Reads an event's data as today's record. The stored bytes never change, because they are what was hashed.</summary>
    internal static LedgerEvent Upcast(int format, string name, ReadOnlySpan<byte> data) => format switch
    {
        Current when Types.TryGetValue(name, out var type) => (LedgerEvent)Canonical.FromBytes(data, type),
        _ => throw new JsonException($"Format {format} has no event '{name}'."),
    };
}
