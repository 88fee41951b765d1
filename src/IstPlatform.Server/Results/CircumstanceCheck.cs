using IstPlatform.Ledger.Planning;
using IstPlatform.Ledger.Reviews;
using IstPlatform.Ledger.Storage;
using IstPlatform.Modelling.Monitoring;
using IstPlatform.Modelling.Results;
using IstPlatform.Reports;
using IstPlatform.Server.Access;
using IstPlatform.Server.Runs;
using IstPlatform.Server.Tables;
using IstPlatform.Studies;

namespace IstPlatform.Server.Results;

/// <summary>
/// Sets the real observations that a revision has gained against what the last adopted revision projected. What cannot be checked is
/// said in a remark, because the question is also asked after every run that records a revision.
/// </summary>
internal sealed class CircumstanceCheck(Editions editions, StudyCache studies, LedgerReader reader, Quotas quotas, ServerOptions options)
{
    /// <param name="variant">Empty for the one that was adopted.</param>
    public async Task<V1.Circumstances> CheckAsync(Caller caller, Edition edition, string variant, CancellationToken cancellation)
    {
        var answer = new V1.Circumstances { Edition = edition.ToMessage() };
        var adoption = edition.Review.Acts.Select(each => each.Act).OfType<RevisionAdopted>()
            .LastOrDefault(act => act.Revision <= edition.Revision.Number);
        if (adoption is null)
        {
            return Remarked(answer, "No revision has been adopted, so there is no range to set new data against.");
        }

        answer.AdoptedRevision = adoption.Revision;
        var adopted = Stored(await editions.OpenAsync(edition.Review, new V1.AsOf { Revision = adoption.Revision }, cancellation));
        var (then, now) = (await adopted.StudyAsync(), await Stored(edition).StudyAsync());
        if (then is null || now is null)
        {
            return Remarked(answer, "This build cannot read the study's files, so it cannot tell which data are new.");
        }

        Workload.RequireKnown("variant", variant.Length > 0 ? [variant] : [], then.Variants.Select(each => each.Name));
        var (before, after) = (then.Monitoring.Observations.Value, now.Monitoring.Observations.Value);
        if ((before.Refusal ?? after.Refusal) is { } refusal)
        {
            return Remarked(answer, $"{Wording.Capital(refusal)}.");
        }

        var known = before.All.Select(each => (each.Series, each.Scope, each.Year)).ToHashSet();
        var added = after.All.Index().Where(each => !known.Contains((each.Item.Series, each.Item.Scope, each.Item.Year))).ToList();
        var contenders = then.UsualVariants.Except(then.Trials.Select(trial => trial.Display.Baseline)).ToList();
        answer.Variant = variant.Length > 0 ? variant : adoption.Variant ?? (contenders is [{ } only] ? only : "");
        answer.Interval = then.Monitoring.Interval;
        answer.Trials.AddRange(then.Monitoring.Names);
        if (added.Count == 0)
        {
            return answer;
        }

        using var turn = quotas.EnterAudit(caller);
        var trials = await ForeseeAsync(adopted, then, after.All, answer);
        foreach (var (place, each) in added)
        {
            var simulated = trials.ConvertAll(trial => (trial.Weight, Values: Array.ConvertAll(trial.Replicates, values => values[place])));
            answer.Observations.Add(MessageOf(each, ProjectedRange.Of(each.Value, simulated, answer.Interval)));
            if (simulated.Count(trial => Array.TrueForAll(trial.Values, double.IsNaN)) is > 0 and var lacking)
            {
                answer.Remarks.Add(
                    $"{each.Scope} in {each.Year} was not simulated in {lacking} of {Wording.Count(trials.Count, "trial")}.");
            }
        }

        return answer;

        StoredReplicates Stored(Edition of) => new(of, editions, studies, reader, cancellation);
    }

    private static V1.Circumstances Remarked(V1.Circumstances answer, string remark) => new(answer) { Remarks = { remark } };

    private static V1.NewObservation MessageOf(RealObservation real, ProjectedRange? range) => new()
    {
        Series = real.Series,
        Scope = real.Scope,
        Year = real.Year,
        Value = real.Value,
        File = real.File,
        Line = real.Line,
        Position = range is null ? V1.Position.NotProjected
            : real.Value < range.Low ? V1.Position.Below
            : real.Value > range.High ? V1.Position.Above
            : V1.Position.Within,
        Low = range?.Low ?? double.NaN,
        Median = range?.Median ?? double.NaN,
        High = range?.High ?? double.NaN,
        Percentile = range?.Percentile ?? double.NaN,
        Replicates = range?.Replicates ?? 0,
    };

    /// <returns>
    /// Each trial's simulated values, by replicate and then observation. It is empty, with a remark, if one cannot be had.
    /// </returns>
    private async Task<List<(double Weight, double[][] Replicates)>> ForeseeAsync(
        StoredReplicates adopted, Study study, RealObservation[] observations, V1.Circumstances answer)
    {
        var (manifest, variant) = (adopted.Edition.Manifest, answer.Variant);
        var members = study.Monitoring.Names is [var name] && manifest.Trial(name) is { Members: not null } set
            ? await FittedWeights.ReadAsync(editions, adopted.Edition, set, adopted.Cancellation)
            : [.. study.Monitoring.Names.Select(trial => new V1.WeightedTrial { Trial = trial, Weight = 1 })];
        var runs = members.Select(member => (member.Trial, member.Weight, Ours: study.SummaryOf(member.Trial, variant) as Summary))
            .Where(each => each.Ours is not null)
                .Select(each => (each.Trial, each.Weight, each.Ours, Sealed: manifest.Trial(each.Trial)?.Run(variant)))
            .ToList();
        var hindrance = variant.Length == 0 ? "The adoption names no variant. Name the one that is in force."
            : runs.Count == 0 ? $"No trial that gives the range has a run of {variant}."
            : runs.Find(each => each.Sealed?.Summary.Exists != true).Trial is { } unrun
                ? $"Revision {answer.AdoptedRevision} has no results of {variant} on {unrun}."
            : runs.Exists(each => each.Sealed!.Projection != each.Ours!.Run.Key)
                ? $"This build lacks the version of the model that made the results of revision {answer.AdoptedRevision}."
            : null;
        if (hindrance is not null)
        {
            answer.Remarks.Add(hindrance);
            return [];
        }

        var (retracer, trials) = (new Retracer(adopted, options.Workers), new List<(double, double[][])>());
        foreach (var (trial, weight, ours, _) in runs)
        {
            var values = new List<double[]>();
            foreach (var batch in (await adopted.ReadAsync<Selected>(manifest.Trial(trial)!.Selection)).Kept.Chunk(
                StoredReplicates.BatchSize))
            {
                values.AddRange(await retracer.ForeseeAsync(ours!.Run, batch, observations));
            }

            trials.Add((weight, [.. values]));
        }

        return trials;
    }
}
