using IstPlatform.Ledger.Seals;
using IstPlatform.Modelling.Results;

namespace IstPlatform.Server.Results;

/// <summary>The weights with which a reference set's results were pooled.</summary>
internal static class FittedWeights
{
    /// <summary>Those that follow from the likelihood are known once there are results. Until then they are the stated ones.</summary>
    public static async Task<List<V1.WeightedTrial>> ReadAsync(Editions editions, Edition edition, ManifestTrial set,
        CancellationToken cancellation)
    {
        var members = set.Members ?? [];
        var isBayesian = members is [{ TimesLikelihood: true }, ..];
        var weights = isBayesian ? await OfPosteriorsAsync() : await OfBestFitsAsync();
        return
        [
            .. members.Select((member, i) => weights is null
                ? new V1.WeightedTrial { Trial = member.Trial, Weight = member.Weight, TimesLikelihood = isBayesian }
                : new() { Trial = member.Trial, Weight = weights[i], TimesLikelihood = isBayesian, PriorWeight = member.Weight }),
        ];

        async Task<double[]?> OfBestFitsAsync() => (await SummaryOfAsync(set))?.LikelihoodFactors is { } factors
            ? Array.ConvertAll(members, member => member.Weight
                * (factors.FirstOrDefault(each => each.Selection == edition.Manifest.Trial(member.Trial)!.Selection.Key)?.Factor ?? 1))
            : null;

        async Task<double[]?> OfPosteriorsAsync()
        {
            var summaries = await Task.WhenAll(members.Select(member => SummaryOfAsync(edition.Manifest.Trial(member.Trial)!)));
            var logs = Array.ConvertAll(summaries, each => each is null ? double.NegativeInfinity : PooledSummary.LogLikelihoodOf(each));
            return logs.Any(double.IsFinite) ? PooledSummary.TimesLikelihoods(members.Select(member => member.Weight), logs) : null;
        }

        // The fits are the same under every variant, so any run will do.
        async Task<RunSummary?> SummaryOfAsync(ManifestTrial trial) => (await editions.ReadAsync<RunSummary>(
            edition, trial.Runs.Select(run => run.Summary).Where(summary => summary.Exists).Take(1), cancellation))
            .Values.SingleOrDefault();
    }
}
