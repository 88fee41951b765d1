using IstPlatform.Ledger.Audit;
using IstPlatform.Ledger.Engines;
using IstPlatform.Server.Api;

namespace IstPlatform.Server.Audit;

/// <summary>Turns what an audit found into the API's messages.</summary>
internal static class AuditMessages
{
    private const int MostProblems = 100;

    public static V1.Replay Of(ReplayOutcome outcome) => new()
    {
        Id = outcome.Id.ToString(),
        Subject = outcome.Place.Subject,
        Revision = outcome.Place.Revision,
        Identical = outcome.Identical,
        CouldNotRun = outcome.CouldNotRun,
        Release = outcome.Maker.Release,
        RecordedEngine = $"{outcome.Maker.Engine}",
        Engine = Of(outcome.Engine),
        KeyDiffers = outcome.KeyDiffers,
        OutsideDecisions = outcome.UsesRecordedDecisions,
        VersionDifferences = { outcome.VersionDifferences },
        LargestDifference = outcome.Recomputed is null ? double.NaN : outcome.Discrepancy.Largest,
        LargestRelativeDifference = outcome.Recomputed is null ? double.NaN : outcome.Discrepancy.LargestRelative,
        Description = outcome.Describe(),
    };

    public static V1.EngineRun? Of(EngineUse? engine) => engine is null ? null : new()
    {
        Hash = engine.Hash.ToString(),
        Trust = engine.Reason switch
        {
            TrustReason.ThisBuild => V1.EngineTrust.ThisBuild,
            TrustReason.Installed => V1.EngineTrust.Installed,
            TrustReason.Allowed => V1.EngineTrust.Allowed,
            _ => V1.EngineTrust.Named,
        },
        Description = engine.ToString(),
    };

    /// <exception cref="Ledger.LedgerException">The engines that are named are faulty, or a guest names them.</exception>
    public static EngineLeave LeaveOf(V1.EngineLeave? asked, bool isGuest) =>
        EngineLeave.Of(EngineTrust.Local, asked?.EngineFolders ?? [], asked?.AllowedEngines ?? [], isGuest);

    public static void Add(V1.Verification verification, CustodyCheck custody)
    {
        verification.Intact &= custody.Problems.Count == 0;
        verification.Problems.AddRange(custody.Problems.Take(MostProblems - verification.Problems.Count));
        verification.Grants = new() { Code = custody.Code, KeyIds = { custody.Keys }, UnsignedEvents = custody.UnsignedEvents };
    }

    public static V1.Verification Of(string review, Verification verified, List<ReplayOutcome> replays, List<string> caveats) => new()
    {
        Intact = verified.IsIntact && replays.TrueForAll(replay => replay.Identical),
        Problems = { verified.Problems.Take(MostProblems) },
        Caveats = { caveats.Take(MostProblems) },
        Review = verified.Review.Name,
        ReviewId = review,
        Revisions = verified.Review.Revisions.Count,
        Seal = Messages.Of(verified.Review.Seals.LastOrDefault()),
        ExpectedSeal = Messages.Of(verified.Expected),
        KeyIds = { verified.Review.Seals.Select(seal => seal.KeyId).Distinct() },
        Streams = verified.Streams,
        Events = verified.Events,
        Artifacts = verified.Artifacts.Count,
        Engines = { verified.Engines.Where(each => each.Listing is not null).Select(each => each.Hash.ToString()) },
        AbsentEngines = { verified.Engines.Where(each => each.Listing is null).Select(each => each.Hash.ToString()) },
        UnsealedEvents = verified.Unsealed,
        Replays = { replays.Select(Of) },
    };
}
