using System.Reflection;
using IstPlatform.Modelling;
using IstPlatform.Modelling.Advice;
using IstPlatform.Studies;

namespace IstPlatform.Engine.Protocol;

/// <param name="Runs">The names of its variants' runs.</param>
/// <param name="Judged">Whether each of those has a verdict.</param>
/// <param name="Thresholds">The names of its distinct threshold runs.</param>
public sealed record OutlineTrial(
    string Name, string? Description, TrialWeight Weight, bool OnRequest, string[] Runs, bool[] Judged, string[] Thresholds)
{
    /// <summary>Null unless it is a reference set.</summary>
    public WeightedTrial[]? Members { get; init; }
}

/// <summary>What a seal says of a study that no key holds, and that the advice and the reports rest on.</summary>
/// <param name="Release">The release that read the study.</param>
public sealed record Outline(
    string Release, string Title, string Model, long Seed, int Replicates, StudyNote[] Notes, Variant[] Variants, OutlineTrial[] Trials,
    Quantity[] Quantities, Warning[] Warnings)
{
    /// <summary>What each trial tells its model's advice. Null from release 0.1.0.</summary>
    public AdviceTerm[][]? Terms { get; init; }

    public static Outline Of(Study study) => new(
        ReleaseOf(typeof(Outline).Assembly), study.Title, study.Model, study.Seed, study.Replicates, [.. study.Notes], [.. study.Variants],
        [
            .. study.Trials.Select(trial => new OutlineTrial(
                trial.Name, trial.Description, trial.Weight, trial.OnRequest, [.. trial.Runs.Select(run => run.Variant)],
                [.. trial.Runs.Select(run => run.Verdict is not null)],
                [.. trial.Runs.SelectMany(run => run.Thresholds).DistinctBy(run => (run.Name, run.Summary.Key)).Select(run => run.Name)])),
            .. study.ReferenceSets.Select(set => new OutlineTrial(
                set.Name, set.Description, ReferenceSet.Weight, set.OnRequest, [.. set.Runs.Select(run => run.Variant)],
                [.. set.Runs.Select(run => run.Verdict is not null)], []) { Members = set.Members }),
        ],
        [.. study.Quantities], [.. study.Warnings])
    {
        Terms = [.. study.Trials.Select(trial => trial.Display.AdviceTerms ?? []),
            .. study.ReferenceSets.Select(_ => Array.Empty<AdviceTerm>())],
    };

    public static string ReleaseOf(Assembly assembly) =>
        assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;
}
