using System.Diagnostics;
using IstPlatform.Modelling.Computations;
using IstPlatform.Studies;
using IstPlatform.Studies.Files;
using IstPlatform.Testing;

namespace IstPlatform.Benchmarks;

/// <summary>The models' own work, in this process and on one core, with no grain, database or API.</summary>
internal static class Arithmetic
{
    /// <summary>The wall time of one run and its statistics, once its trial has been conditioned.</summary>
    public static async Task<double> SecondsAsync(string study, string trial, string variant, int replicates)
    {
        var run = Read(study, replicates).Trials.Single(each => each.Name == trial).Runs.Single(each => each.Variant == variant);
        var work = new Recomputation();
        await work.ComputeAsync(run.Summary.Replicates);
        var clock = Stopwatch.StartNew();
        var summary = await work.ComputeAsync(run.Summary);
        return summary.Failed.Length == 0 ? clock.Elapsed.TotalSeconds : throw new BenchmarkException($"Replicates of {trial} failed.");
    }

    /// <summary>The CPU time of all that a run of the study computes. Equal keys are computed once, as there.</summary>
    public static async Task<double> CpuSecondsAsync(string name, int? replicates = null)
    {
        var study = Read(name, replicates);
        var usual = study.UsualVariants.ToHashSet();
        var computer = new Recomputation();
        var before = Environment.CpuUsage.TotalTime;
        foreach (var run in study.Trials.SelectMany(trial => trial.Runs).Where(run => usual.Contains(run.Variant)))
        {
            foreach (var summary in run.Thresholds.Select(threshold => threshold.Summary).Append(run.Summary))
            {
                await computer.ComputeAsync(summary);
            }

            if (run.Verdict is not null)
            {
                await computer.ComputeAsync(run.Verdict);
            }
        }

        return (Environment.CpuUsage.TotalTime - before).TotalSeconds;
    }

    public static Study Read(string name, int? replicates) =>
        new StudyReader().Read(StudyFolder.Read(Repository.Study(name)).Files!, new StudyOverrides(Replicates: replicates)).Study
        ?? throw new BenchmarkException($"The study {name} has faults.");
}
