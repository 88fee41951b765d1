using Google.Protobuf.WellKnownTypes;
using IstPlatform.Engine.Protocol;
using IstPlatform.Ledger.Audit;
using IstPlatform.Ledger.Events;
using IstPlatform.Ledger.Replicates;
using IstPlatform.Ledger.Runs;
using IstPlatform.Ledger.Seals;
using IstPlatform.Ledger.Steps;
using IstPlatform.Modelling.Advice;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;

namespace IstPlatform.Server.Audit;

/// <summary>Lists the recorded computations behind a result. Work that several operations or engines shared has a line for each.</summary>
internal sealed class Lineage(AuditedReview audited, ResultPlace place)
{
    private readonly string review = audited.Review.Id;
    private readonly List<V1.LineageStep> steps = [];
    private readonly HashSet<Digest> listed = [];

    /// <param name="step">The result's computation, if this build has the very same. It reveals what a manifest does not list.</param>
    public async Task<List<V1.LineageStep>> TraceAsync(Step? step, CancellationToken cancellation)
    {
        if (place.Kind is ResultKind.Verdict or ResultKind.Tuning or ResultKind.Limits)
        {
            await AddStepAsync(
                place.Output.Key, Streams.Step(review, place.Output.Key), place.Kind.ToString().ToLowerInvariant(), cancellation);
        }

        var upstream = step is null ? [] : Upstream(step);
        if (step is RealLimits { Application.Key: var application })
        {
            var stream = Streams.Run(review, application);
            var events = (await audited.Source.EventsAsync([stream], cancellation))[stream];
            Add(application, events.Where(each => each.Data is ReplicatesProjected), _ => $"{place.Variant}, applied to the real data");
        }

        foreach (var runs in RunsBehind().GroupBy(each => each.Trial, each => each.Run))
        {
            var trial = place.Manifest.Trial(runs.Key)!;
            var thresholds = trial.Thresholds.Where(run => place.Kind == ResultKind.Verdict && place.Run is not null
                && (step is null || upstream.Exists(each => each.Key == run.Summary.Key)));
            await AddTrialAsync(trial, runs.OfType<ManifestRun>(), thresholds, cancellation);
        }

        foreach (var alike in upstream.OfType<Step>().Where(each => !listed.Contains(each.Key)).GroupBy(each => each.GetType()).ToList())
        {
            await AddOthersAsync([.. alike], cancellation);
        }

        return steps;
    }

    private static List<Computation> Upstream(Step step)
    {
        var (found, seen) = (new List<Computation> { step }, new HashSet<Digest> { step.Key });
        for (var i = 0; i < found.Count; i++)
        {
            found.AddRange(ComputationParcel.Upstream(found[i]).FindAll(each => seen.Add(each.Key)));
        }

        return found;
    }

    private static string Count(int count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>The runs that the result sums up, with a reference set's before its trials'. A selection has a trial and no run.</summary>
    private IEnumerable<(string Trial, ManifestRun? Run)> RunsBehind()
    {
        var names = place.Manifest.WithMembers([place.Trial]);
        return place.Tuning is { } tuning
            ? tuning.Steps.Select(run => (Trial: tuning.TrialOf(run), Run: (ManifestRun?)run))
                .Where(each => place.Kind == ResultKind.Tuning || (each.Run!.Name == place.Variant && names.Contains(each.Trial)))
            : names.Select(place.Manifest.Trial).OfType<ManifestTrial>()
                .Select(trial => (trial.Name, place.Run ?? trial.Run(place.Variant)));
    }

    private async Task AddTrialAsync(
        ManifestTrial trial, IEnumerable<ManifestRun> runs, IEnumerable<ManifestRun> thresholds, CancellationToken cancellation)
    {
        var selected = trial.Selection.Artifact is { } artifact
            ? Canonical.FromBytes<Selected>(await audited.Source.ArtifactAsync(artifact, cancellation))
            : new Selected(0, [], []);
        var where = trial.Name == place.Trial ? "" : $" in {trial.Name}";
        foreach (var (run, kept) in runs.Select(run => (run, (int[]?)selected.Kept)).Concat(thresholds.Select(run => (run, (int[]?)null))))
        {
            await (run.IsPooled
                ? AddStepAsync(
                    run.Summary.Key, Streams.Step(review, run.Summary.Key), $"pooled statistics of {run.Name}{where}", cancellation)
                : AddRunAsync(run with { Name = run.Name + where }, kept, cancellation));
        }

        var (selection, choice) = (trial.Selection.Key, $"{Count(selected.Kept.Length, "replicate")} from {Count(selected.Fits, "fit")}");
        await AddStepAsync(selection, Streams.Step(review, selection), choice, cancellation);
        await AddFitsAsync(trial.Conditioning, selected.Fits, $"of {trial.Name}", cancellation);
    }

    /// <summary>Steps of one kind, such as the segments of a sampler's chains, share a line under the key of the last.</summary>
    private async Task AddOthersAsync(List<Step> alike, CancellationToken cancellation)
    {
        var keys = alike.Select(step => (Digest?)step.Key).ToHashSet();
        string[] streams = [.. alike.Select(
            step => step is Summary run ? Streams.Run(review, run.Run.Key) : Streams.Step(review, step.Key))];
        var events = (await audited.Source.EventsAsync(streams, cancellation)).SelectMany(stream => stream);
        Add(alike[0].Key, events.Where(each => keys.Contains(AuditedReview.KeyOf(each.Data))), some => Count(some.Count(), "earlier step"));
        foreach (var selection in alike.OfType<Selection>())
        {
            await AddFitsAsync(selection.Conditioning.Key, selection.Fits, "behind those", cancellation);
        }
    }

    private async Task AddStepAsync(Digest key, string stream, string what, CancellationToken cancellation)
    {
        var events = await audited.Source.EventsAsync([stream], cancellation);
        Add(key, events[stream].Where(each => AuditedReview.KeyOf(each.Data) == key), _ => what);
    }

    /// <param name="kept">The replicates that count; null where they are not known, for all that the run has.</param>
    private async Task AddRunAsync(ManifestRun run, int[]? kept, CancellationToken cancellation)
    {
        var stream = Streams.Run(review, run.Projection);
        var events = (await audited.Source.EventsAsync([stream], cancellation))[stream].ToList();
        var completed = events.FindIndex(each => AuditedReview.KeyOf(each.Data) == run.Summary.Key);
        Add(run.Summary.Key, events.Take(completed + 1).TakeLast(1), _ => $"statistics of {run.Name}");
        Add(run.Projection, events.Take(completed).Where(each => Counted(each) > 0),
            batches => $"{Count(batches.Sum(Counted), "projection")} of {run.Name}");

        int Counted(RecordedEvent each) => (each.Data as ReplicatesProjected)?.Replicates.Count(one => kept?.Contains(one) != false) ?? 0;
    }

    private async Task AddFitsAsync(Digest conditioning, int fits, string whose, CancellationToken cancellation)
    {
        string[] streams = [.. Enumerable.Range(1, fits).Select(replicate => Streams.Replicate(review, conditioning, replicate))];
        var events = (await audited.Source.EventsAsync(streams, cancellation)).SelectMany(stream => stream);
        Add(conditioning, events.Where(each => each.Data is ReplicateConditioned), some => $"{Count(some.Count(), "fit")} {whose}");
    }

    private void Add(Digest key, IEnumerable<RecordedEvent> events, Func<IEnumerable<RecordedEvent>, string> describe)
    {
        foreach (var byOperation in listed.Add(key) ? events.OrderByDescending(each => each.Stamp.Time)
            .GroupBy(each => (each.Stamp.By.Cause, ((OutputRecorded)each.Data).Engine)) : [])
        {
            var (last, operation) = (byOperation.First(), audited.Review.Operations.GetValueOrDefault(byOperation.Key.Cause)?.Started);
            var computation = last.Data switch
            {
                ReplicateConditioned fit => fit.Computation,
                ReplicatesProjected batch => batch.Computation,
                RunCompleted run => run.Computation,
                var other => ((StepCompleted)other).Computation,
            };
            steps.Add(new V1.LineageStep
            {
                What = describe(byOperation),
                Kind = computation.Kind,
                Version = computation.Version,
                Key = key.ToString(),
                Author = last.Stamp.By.Actor,
                TraceId = last.Stamp.By.Trace,
                CreateTime = last.Stamp.Time.ToTimestamp(),
                OperationId = byOperation.Key.Cause,
                Engine = $"{byOperation.Key.Engine}",
                Revision = operation?.Revision ?? 0,
                Release = operation?.Release ?? "",
            });
        }
    }
}
