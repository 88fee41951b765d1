using IstPlatform.Models.Graph;
using IstPlatform.Models.Results;
using IstPlatform.Studies.Files;

namespace IstPlatform.Studies.Tests;

/// <summary>For bundled studies that are a <c>study.yaml</c> and nothing else.</summary>
internal static class OneFileStudy
{
    public static SmallStudy Bundled(string name) => new SmallStudy(new Dictionary<string, byte[]>())
        .With(StudyFiles.Manifest, File.ReadAllText(Path.Combine(Repository.Study(name), StudyFiles.Manifest)));

    public static Task<RunSummary> SummariseAsync(this SmallStudy study, string trial, string variant) => new Recomputation().ComputeAsync(
        study.Read().Trials.Single(each => each.Name == trial).Runs.Single(run => run.Variant == variant).Summary,
        TestContext.Current.CancellationToken);

    public static Statistic Of(this RunSummary summary, string statistic, string scope = Measure.Total) =>
        summary.Statistics.Single(each => each.Name == statistic && each.Scope == scope);
}
