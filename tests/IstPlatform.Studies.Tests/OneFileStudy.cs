using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;

namespace IstPlatform.Studies.Tests;

/// <summary>Computes one run of a study in memory.</summary>
internal static class OneFileStudy
{
    public static Task<RunSummary> SummariseAsync(this SmallStudy study, string trial, string variant) => new Recomputation().ComputeAsync(
        study.Read().Trials.Single(each => each.Name == trial).Runs.Single(run => run.Variant == variant).Summary,
        TestContext.Current.CancellationToken);

    public static Statistic Of(this RunSummary summary, string statistic, string scope = Measure.Total) =>
        summary.Statistics.Single(each => each.Name == statistic && each.Scope == scope);
}
