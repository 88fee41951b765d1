using IstPlatform.Engine.Protocol;
using IstPlatform.Modelling.Advice;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;
using IstPlatform.Studies;

namespace IstPlatform.Engine;

/// <summary>The computation of a tuning, and the trials and reference sets on which it runs the variant.</summary>
/// <param name="Names">Those trials and sets. The trials of a set are among them.</param>
/// <param name="At">The run on one of them at a value of the control.</param>
public sealed record TuningPlan(Step<Tuned> Step, string[] Names, Func<string, double, Step<RunSummary>> At)
{
    /// <summary>Null if the study lacks something that the search names.</summary>
    /// <param name="trial">That of a search which has no <see cref="TuningSearch.Over"/>.</param>
    public static TuningPlan? Of(Study study, string trial, TuningSearch aim)
    {
        if (aim.Over is not { } over)
        {
            var single = study.SummaryOf(trial, aim.Variant) is Summary start
                ? new Tuning(start, aim.Control, aim.Low, aim.High, aim.Statistic, aim.Scope, aim.Point, aim.Target, aim.Tolerance)
                : null;
            return single is null ? null : new(single, [trial], (_, control) => single.At(control));
        }

        var objectives = study.Objectives.Where(each => over.Objectives?.Split(',').Contains(each.Objective.Name) == true).ToList();
        var named = over.Trials.Split(',').Union(objectives.SelectMany(each => each.AppliesTo)).ToList();
        var runs = named.Union(study.TrialsOf(named)).ToDictionary(name => name, name => study.SummaryOf(name, aim.Variant)!);
        if (runs.ContainsValue(null!))
        {
            return null;
        }

        var tuning = new SetTuning(
            [.. over.Trials.Split(',').Select(name => runs[name]).OrderBy(run => run.Key.ToString(), StringComparer.Ordinal)],
            aim.Control, aim.Low, aim.High,
            new Criterion(aim.Statistic, aim.Scope.Length == 0 ? null : [aim.Scope], over.Percent, over.HighIsWorse),
            over.Objectives is null ? aim.Target : null, aim.Tolerance,
            [
                .. objectives.SelectMany(each => each.AppliesTo, (each, name) => new Constraint(runs[name], each.Objective))
                    .OrderBy(each => $"{each.Run.Key}{each.Objective.Name}", StringComparer.Ordinal),
            ]);
        return new(tuning, [.. runs.Keys], (name, control) => tuning.At(runs[name], control));
    }
}
