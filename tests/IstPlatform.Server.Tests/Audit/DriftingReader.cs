using System.Text.Json.Serialization;
using IstPlatform.Modelling;
using IstPlatform.Modelling.Advice;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;
using IstPlatform.Server.Tests.Toy;
using IstPlatform.Studies;

namespace IstPlatform.Server.Tests.Audit;

/// <summary>How a build's pond model departs from the usual one.</summary>
/// <param name="Catch">Multiplies every catch.</param>
/// <param name="Trajectories">False drops them, which changes no statistic.</param>
/// <param name="Weight">Replaces the weight of every trial.</param>
public sealed record Drift(int Version = 1, double Catch = 1, bool Trajectories = true, TrialWeight? Weight = null,
    bool Unreadable = false)
{
    /// <summary>Changes the study after it has been read.</summary>
    public Func<Study, Study> Edit { get; init; } = study => study;
}

/// <summary>Stands for another release of the model, or for a server that lies: a drift is in no key, except through its version.</summary>
public sealed class DriftingReader : IStudyReader
{
    public ModelCatalog Models { get; } = new ToyReader().Models;

    public Drift Drift { get; set; } = new();

    public StudyReading Read(StudyFiles files, StudyOverrides overrides)
    {
        var study = Drift.Edit(new ToyReader().Read(files, overrides).Study!);
        return Drift.Unreadable ? new(null, [new Fault(StudyFiles.Manifest, 1, "unknown key")]) : new(study with
        {
            Trials =
            [
                .. study.Trials.Select(trial => trial with
                {
                    Weight = Drift.Weight ?? trial.Weight,
                    Runs = [.. trial.Runs.Select(run => run.Verdict is null ? run : Drifted(run))],
                    Sources = [new("past catches", StudyFiles.Manifest, "", [1])],
                }),
            ],
        }, []);
    }

    private TrialRun Drifted(TrialRun run)
    {
        var harvest = run.Summary.Run;
        var summary = run.Summary with
        {
            Run = Drift.Version == 1 ? new FirstHarvest(harvest) { Drift = Drift } : new SecondHarvest(harvest) { Drift = Drift },
        };
        return run with { Summary = summary, Verdict = new PondVerdict(summary, run.Thresholds[0].Summary) };
    }
}

public abstract record DriftedHarvest(Projection Usual) : Projection
{
    [JsonIgnore]
    public Drift Drift { get; init; } = new();

    public override IEnumerable<Dependency> Needs(IReadOnlyList<int> replicates) => Usual.Needs(replicates);

    public override async ValueTask<Projected> ProjectAsync(int replicate, IOutputs upstream, ICollection<Detail>? detail = null)
    {
        var usual = await Usual.ProjectAsync(replicate, upstream, detail);
        return usual with
        {
            Measures = [.. usual.Measures.Select(
                each => each.Statistic == "catch" ? each with { Value = each.Value * Drift.Catch } : each)],
            Trajectories = Drift.Trajectories ? usual.Trajectories : [],
        };
    }
}

[ComputationKind("toy-drift", 1)]
public sealed record FirstHarvest(Projection Usual) : DriftedHarvest(Usual);

[ComputationKind("toy-drift", 2)]
public sealed record SecondHarvest(Projection Usual) : DriftedHarvest(Usual);
