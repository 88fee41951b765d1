using IstPlatform.Ledger.Decisions;
using IstPlatform.Ledger.Seals;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Outside;
using IstPlatform.Modelling.Results;
using IstPlatform.Studies;

namespace IstPlatform.Ledger.Audit;

/// <summary>
/// Recomputes results from a revision's submitted files, conditioning included. Stored outputs are read only afterwards, to be compared.
/// It sees a model only as a graph, and starts no outside program.
/// </summary>
public sealed class Replayer(AuditedReview audited, int workers)
{
    /// <summary>An output that has proved identical need not be computed again for a later revision.</summary>
    private readonly HashSet<Output> confirmed = [];

    public async Task<ReplayOutcome> ReplayAsync(ResultPlace place, CancellationToken cancellation) =>
        (await ReplayAsync([place], cancellation)).Single();

    /// <summary>Every output of every seal, or some chosen at random.</summary>
    /// <param name="count">Null for all.</param>
    public async Task<List<ReplayOutcome>> ReplaySealedAsync(int? count, CancellationToken cancellation)
    {
        var places = await audited.PlacesAsync(audited.Review.Seals, cancellation).ToListAsync(cancellation);
        if (count is { } most)
        {
            // Unseeded, so that whoever made the review cannot know which will be checked.
            places = [.. places.Where(place => place.Kind != ResultKind.Selection).DistinctBy(place => place.Output).Shuffle().Take(most)];
        }

        return await ReplayAsync(places, cancellation);
    }

    private static string[] VersionDifferences(Step step, Manifest manifest) =>
    [
        .. (manifest with { Versions = [] }).WithVersionsOf([step]).Versions.Except(manifest.Versions).Select(ours =>
            manifest.Versions.LastOrDefault(theirs => theirs.Kind == ours.Kind) is { } theirs
                ? $"{ours.Kind} was {theirs.Version}, is {ours.Version}"
                : $"{ours.Kind} is new"),
    ];

    private async Task<List<ReplayOutcome>> ReplayAsync(List<ResultPlace> places, CancellationToken cancellation)
    {
        var outcomes = new List<ReplayOutcome>();
        foreach (var revision in places.GroupBy(place => place.Revision).OrderBy(group => group.Key))
        {
            var (_, reading) = await audited.ReadStudyAsync(revision.Key, cancellation);
            var outline = reading.Study is { } study ? Manifest.Of(study) : null;
            var misfits = revision.Select(place => place.Manifest).Distinct().ToDictionary(
                manifest => manifest, manifest => outline is null ? null : OutlineCheck.FirstDifference(outline, manifest));

            // The trials of one conditioning share their work, and then let go of it, which bounds the memory.
            foreach (var family in revision.DistinctBy(
                place => (place.Kind, place.Trial, place.Variant, place.Output, misfits[place.Manifest]))
                .GroupBy(place => place.Manifest.Trial(place.Trial)?.Conditioning))
            {
                var work = new Recomputation(workers) { Outputs = { Decisions = new DecisionsOnRecord(audited.Source, cancellation) } };
                var check = new UpstreamCheck(audited, work.Outputs);
                foreach (var place in family)
                {
                    if (await ReplayAsync(place, reading, misfits[place.Manifest], work, check, cancellation) is { } outcome)
                    {
                        outcomes.Add(outcome);
                    }
                }
            }
        }

        return outcomes;
    }

    /// <summary>Null where the same computation has been confirmed already.</summary>
    /// <param name="misfit">How the place's manifest departs from the study, if it does.</param>
    private async Task<ReplayOutcome?> ReplayAsync(
        ResultPlace place, StudyReading reading, string? misfit, Recomputation work, UpstreamCheck check, CancellationToken cancellation)
    {
        var step = reading.Study is { } study ? place.StepIn(study) : null;
        if (misfit is null && step?.Key == place.Output.Key && confirmed.Contains(place.Output))
        {
            return null;
        }

        var release = (await audited.MakerOfAsync(place, cancellation))?.Release ?? place.Manifest.Release;
        var outcome = new ReplayOutcome(ResultId.Of(audited.Review.Id, place.Output.Key), place, release);
        if (step is null)
        {
            var cause = reading.Faults is [var fault, ..]
                ? $"cannot read revision {place.Revision}: {fault}"
                : "finds no such result in the study";
            var builds = $"release {release} made it, and this build, {Release.Version},";
            return outcome with { Problem = $"it cannot be replayed: {builds} {cause}" };
        }

        outcome = await RecomputeAsync(outcome, step, work, check, cancellation);
        if (place.Limits is { Basis: { } basis } limits && release == Release.Version
            && Canonical.Hash(basis) != Canonical.Hash(reading.Study!.RealLimits(limits.Variant, limits.Year).Basis))
        {
            misfit ??= "other data or remarks for the limits";
        }

        if (outcome.Identical && misfit is not null)
        {
            return outcome with { Problem = $"it is the same, but its seal lists {misfit} than the study has" };
        }

        if (outcome is { Identical: true, KeyDiffers: false })
        {
            confirmed.Add(place.Output);
        }

        return outcome;
    }

    private async Task<ReplayOutcome> RecomputeAsync(
        ReplayOutcome outcome, Step step, Recomputation work, UpstreamCheck check, CancellationToken cancellation)
    {
        var recorded = outcome.Place.Output;
        outcome = outcome with { KeyDiffers = step.Key != recorded.Key, UsesRecordedDecisions = OutsideProcedure.CodeIn([step]).Count > 0 };
        outcome = outcome with { VersionDifferences = outcome.KeyDiffers ? VersionDifferences(step, outcome.Place.Manifest) : [] };
        try
        {
            await work.ComputeAsync(new Need(step), cancellation);
        }
        catch (Exception error) when (error is not (OperationCanceledException or LedgerException))
        {
            return outcome with { Problem = $"it cannot be replayed: {error.Message}" };
        }

        var output = work.Outputs.FindOutput(step)!;
        outcome = outcome with { Recomputed = output };
        var bytes = Canonical.ToBytes(output, step.OutputType);
        var upstream = outcome.KeyDiffers ? null : await check.FirstDifferenceAsync(step, cancellation);
        if (Digest.Of(bytes) == recorded.Artifact && (output as RunSummary)?.Numbers == recorded.Numbers)
        {
            return outcome with { Problem = upstream is null ? null : $"it is the same, but {upstream} is not as recorded" };
        }

        var discrepancy = Discrepancy.Between(await audited.Source.ArtifactAsync(recorded.Artifact!.Value, cancellation), bytes);
        var start = upstream is null ? "" : $"; the first difference is in {upstream}";
        return outcome with { Discrepancy = discrepancy, Problem = $"it differs from the record: {discrepancy}{start}" };
    }
}
