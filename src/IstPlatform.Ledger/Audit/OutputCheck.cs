using IstPlatform.Engine.Protocol;
using IstPlatform.Ledger.Seals;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;

namespace IstPlatform.Ledger.Audit;

/// <summary>Has an engine recompute a result, and sets all that it gives against the record. Every engine is held to the same.</summary>
internal sealed class OutputCheck(IReviewSource source, ReviewRecord record, CancellationToken cancellation)
{
    private readonly UpstreamCheck upstreamCheck = new(record);
    private readonly Dictionary<(IEngine, Manifest), string?> misfits = [];

    /// <summary>How the place's manifest departs from the study, which the engine can read; null if it does not.</summary>
    public string? MisfitOf(IEngine engine, ResultPlace place) => misfits.TryGetValue((engine, place.Manifest), out var known)
        ? known
        : misfits[(engine, place.Manifest)] = OutlineCheck.FirstDifference(engine.Opened.Outline!, OutlineCheck.OutlineOf(place.Manifest));

    /// <param name="who">The engine, as the subject of a sentence.</param>
    public async Task<ReplayOutcome> RunAsync(ReplayOutcome outcome, IEngine engine, string who)
    {
        var (place, recorded) = (outcome.Place, outcome.Place.Output);
        if (engine.Opened.Outline is not { } outline)
        {
            var cause = $"{who} cannot read revision {place.Revision}: {engine.Opened.Fault}";
            return outcome with { Problem = $"it cannot be replayed: {cause}", CouldNotRun = true };
        }

        var reply = await engine.AskAsync(new EngineRequest(place.InStudy), cancellation);
        if (reply.Output is not { } bytes)
        {
            var cause = reply.Failure ?? $"{who} finds no such result in the study";
            return outcome with { Problem = $"it cannot be replayed: {cause}", CouldNotRun = reply.Failure is not null };
        }

        outcome = outcome with { Recomputed = bytes, UsesRecordedDecisions = reply.UsesRecordedDecisions };
        var upstream = await upstreamCheck.FirstDifferenceAsync(reply.Upstream ?? []);
        var numbers = place.IsSummary ? Canonical.FromBytes<RunSummary>(bytes).Numbers : (Digest?)null;
        if (Digest.Of(bytes) != recorded.Artifact || numbers != recorded.Numbers)
        {
            var discrepancy = Discrepancy.Between(await source.ArtifactAsync(recorded.Artifact!.Value, cancellation), bytes);
            var start = upstream is null ? "" : $"; the first difference is in {upstream}";
            return outcome with { Discrepancy = discrepancy, Problem = $"it differs from the record: {discrepancy}{start}" };
        }

        var hasOtherBasis = place.Limits?.Basis is { } basis && outcome.Maker.Release == outline.Release
            && Canonical.Hash(basis) != Canonical.Hash(reply.Basis);
        var misfit = MisfitOf(engine, place) ?? (hasOtherBasis ? "other data or remarks for the limits" : null);
        return outcome with
        {
            Problem = upstream is not null ? $"it is the same, but {upstream} is not as recorded"
                : misfit is not null ? $"it is the same, but its seal lists {misfit} than the study has"
                : null,
        };
    }
}
