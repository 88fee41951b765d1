using IstPlatform.Ledger;
using IstPlatform.Ledger.Audit;
using IstPlatform.Ledger.Decisions;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Outside;
using IstPlatform.Modelling.Results;
using IstPlatform.Server.Api;

namespace IstPlatform.Server.Audit;

/// <summary>Projects one replicate again to get its year-by-year account, which is never stored.</summary>
internal sealed class ReplicateTrace(AuditedReview audited, ResultPlace place)
{
    /// <param name="summary">The run as this build has it, if it does.</param>
    /// <exception cref="LedgerException">The result has no such replicate, or this build cannot project it.</exception>
    public async Task AddToAsync(V1.Explanation explanation, Summary? summary, int replicate, int workers, CancellationToken cancellation)
    {
        var recorded = await RecordedAsync(replicate, cancellation);
        if (summary is null)
        {
            throw LedgerException.Invalid("replicate", $"this build cannot project that run; release {place.Manifest.Release} can");
        }

        var work = new Recomputation(workers) { Outputs = { Decisions = new DecisionsOnRecord(audited.Source, cancellation) } };
        var needs = summary.Run.Needs([replicate]).ToList();
        foreach (var need in needs)
        {
            await LoadAsync(need, work.Outputs, cancellation);
            await work.ComputeAsync(need, cancellation);
        }

        var fits = needs.Where(need => need.Computation is Conditioning)
            .SelectMany(need => need.Replicates, (need, number) => work.Outputs.Get((Conditioning)need.Computation, number));
        var details = new List<Detail>();
        var projected = await ProjectAsync(summary.Run, replicate, work.Outputs, details);
        explanation.Details.AddRange(details.OrderBy(detail => detail.Year).Select(Messages.Of));
        explanation.Replicate = new V1.ReplicateAccount
        {
            Number = replicate,
            Identical = ProjectionBatch.ToBytes([(replicate, projected)]).SequenceEqual(ProjectionBatch.ToBytes([(replicate, recorded)])),
            Parameters = { fits.SelectMany(fit => fit.Parameters).Select(each => Number(each.Name, "", each.Value)) },
            Measures = { projected.Measures.Select(each => Number(each.Statistic, each.Scope, each.Value)) },
            Failure = projected.Failure ?? "",
        };
        if (!explanation.Replicate.Identical)
        {
            explanation.Caveats.Add($"Replicate {replicate} came out otherwise than it is on record, so its years are this build's.");
        }
    }

    private static V1.NamedNumber Number(string name, string scope, double value) => new() { Name = name, Scope = scope, Value = value };

    private static async Task<Projected> ProjectAsync(Projection run, int replicate, IOutputs upstream, List<Detail> details)
    {
        try
        {
            return await run.ProjectAsync(replicate, upstream, details);
        }
        catch (DecisionException error)
        {
            throw new LedgerException(LedgerError.ResultsMissing, error.Message);
        }
    }

    /// <summary>Unlike a replay, an explanation may take what is on record, which spares a fit that can take minutes.</summary>
    private async Task LoadAsync(Need need, OutputSet outputs, CancellationToken cancellation)
    {
        if (need.Computation is Step step && await audited.OutputAsync(step, cancellation) is { } output)
        {
            outputs.Add(step, Canonical.FromBytes(await audited.Source.ArtifactAsync(output, cancellation), step.OutputType));
        }
        else if (need.Computation is Conditioning conditioning)
        {
            var fits = await audited.FitsAsync(conditioning.Key, need.Replicates, cancellation);
            foreach (var (replicate, fit) in need.Replicates.Zip(fits).Where(pair => pair.Second is not null))
            {
                outputs.Add(
                    conditioning, replicate, Canonical.FromBytes<Fit>(await audited.Source.ArtifactAsync(fit!.Value, cancellation)));
            }
        }
    }

    private async Task<Projected> RecordedAsync(int replicate, CancellationToken cancellation)
    {
        if (place.Run is not { } run)
        {
            throw LedgerException.Invalid("replicate", $"{place.Subject} is not one run, and so has no replicate {replicate} to follow");
        }

        var projections = await audited.ProjectionsAsync(run.Projection, [replicate], cancellation);
        var kept = place.Kind != ResultKind.Threshold && place.Manifest.Trial(place.Trial)?.Selection.Artifact is { } selection
            ? Canonical.FromBytes<Selected>(await audited.Source.ArtifactAsync(selection, cancellation)).Kept
            : null;
        if (kept?.Contains(replicate) != false && projections.TryGetValue(replicate, out var recorded))
        {
            return recorded;
        }

        var known = kept switch
        {
            null or [] => "",
            [.., var last] when last == kept.Length => $"; it has 1 to {last}",
            _ => $"; it keeps {string.Join(", ", kept.Take(20))}{(kept.Length > 20 ? ", ..." : "")}",
        };
        throw LedgerException.Invalid("replicate", $"{place.Subject} has no replicate {replicate}{known}");
    }
}
