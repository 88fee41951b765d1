using IstPlatform.Engine.Protocol;
using IstPlatform.Ledger.Engines;
using IstPlatform.Ledger.Seals;
using IstPlatform.Modelling.Advice;
using IstPlatform.Modelling.Computations;

namespace IstPlatform.Ledger.Audit;

/// <summary>
/// Recomputes results from a revision's submitted files, conditioning included: with this build and, where that does not confirm the
/// record, with the engines that may run. Stored outputs are read only afterwards, to be compared. It starts no user's procedure.
/// </summary>
public sealed class Replayer(AuditedReview audited, EngineLeave leave, int workers)
{
    private readonly EngineFinder finder = new(audited, leave);

    /// <summary>An output that has proved identical stands in every revision in which this build gives it the same key.</summary>
    private readonly HashSet<(Output Output, Digest OwnKey)> confirmed = [];

    public AuditProgress Progress { get; init; } = new();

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
        var (outcomes, record) = (new List<ReplayOutcome>(), new ReviewRecord(audited.Source, cancellation));
        Progress.Begin("results", places.Count);
        foreach (var revision in places.GroupBy(place => place.Revision).OrderBy(group => group.Key))
        {
            var (files, reading) = await audited.ReadStudyAsync(revision.Key, cancellation);
            var outlines = revision.Select(place => place.Manifest).Distinct()
                .ToDictionary(manifest => manifest, manifest => Canonical.Hash(OutlineCheck.OutlineOf(manifest)));

            var distinct = revision.DistinctBy(place => (place.Kind, place.Trial, place.Variant, place.Output, outlines[place.Manifest]))
                .ToList();
            Progress.Advance(revision.Count() - distinct.Count);

            // The trials of one conditioning share their work, and then let go of it, which bounds the memory.
            foreach (var family in distinct.GroupBy(place => place.Manifest.Trial(place.Trial)?.Conditioning))
            {
                using var engines = new RevisionEngines(
                    files, audited.Review.Revision(revision.Key).Overrides, reading, record, workers, Progress.CountReplicate);
                var check = new OutputCheck(audited.Source, record, cancellation);
                foreach (var place in family)
                {
                    var step = reading.Study is { } study ? place.InStudy.StepIn(study) : null;
                    if (step is null || !confirmed.Contains((place.Output, step.Key)) || check.MisfitOf(engines.Own, place) is not null)
                    {
                        outcomes.Add(await ReplayAsync(place, step, engines, check, cancellation));
                        if (outcomes[^1].Identical && step is not null)
                        {
                            confirmed.Add((place.Output, step.Key));
                        }
                    }

                    Progress.Advance(1);
                }
            }
        }

        return outcomes;
    }

    /// <param name="step">The result's computation in this build, if it has one.</param>
    private async Task<ReplayOutcome> ReplayAsync(
        ResultPlace place, Step? step, RevisionEngines engines, OutputCheck check, CancellationToken cancellation)
    {
        var maker = await audited.MakerOfAsync(place, cancellation);
        var keyDiffers = step is not null && step.Key != place.Output.Key;
        var blank = new ReplayOutcome(ResultId.Of(audited.Review.Id, place.Output.Key), place, maker)
        {
            KeyDiffers = keyDiffers,
            VersionDifferences = keyDiffers ? VersionDifferences(step!, place.Manifest) : [],
        };
        var own = await check.RunAsync(
            blank with { Engine = finder.Own(place) }, engines.Own, $"release {maker.Release} made it, and this build, {Release.Version},");
        if (own.Identical)
        {
            return own;
        }

        var (others, refusal) = await finder.OthersAsync(place, maker, cancellation);
        var (discredit, failures) = (await DiscreditAsync(own, cancellation), new List<string>());
        foreach (var engine in others)
        {
            var outcome = await check.RunAsync(
                blank with { Engine = engine.Use }, await engines.HostAsync(engine, cancellation), "that engine");
            if (outcome.Identical)
            {
                var withOwn = own.Engine is null ? "This build lacks the model" : $"With this build, {own.Problem}";
                return outcome with { Remarks = [withOwn, .. discredit] };
            }

            failures.Add($"{engine.Use}; with it, {outcome.Problem}");
            own = own with { CouldNotRun = own.CouldNotRun && outcome.CouldNotRun };
        }

        return own with { Remarks = [.. discredit, .. failures, .. refusal is null ? [] : new[] { refusal }] };
    }

    /// <summary>That an engine reproduces some limits does not make them right.</summary>
    private async Task<string[]> DiscreditAsync(ReplayOutcome own, CancellationToken cancellation) =>
        own.Place.Limits is { Basis: null, Result.Artifact: { } stored } && FirstReleaseLimitsCheck.AreDiscredited(
            Canonical.FromBytes<CatchLimits>(await audited.Source.ArtifactAsync(stored, cancellation)),
            own.Recomputed is null ? null : Canonical.FromBytes<CatchLimits>(own.Recomputed))
            ? ["These are the limits that are marked as not to be used: release 0.1.0 set them from the data of the first trial"]
            : [];
}
