using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;

namespace IstPlatform.Modelling.Advice;

/// <summary>One objective of a study on one run, in the scope in which the run does worst.</summary>
/// <param name="Percent">The percentile that is judged; null for the mean.</param>
/// <param name="AtMost">Whether the value must stay at or below the mark, and not at or above it.</param>
/// <param name="Borderline">The mark itself, where the objective has no borderline band.</param>
/// <param name="Grade">Null where the run gives no value.</param>
public sealed record ObjectiveTest(
    string Objective, string Statistic, string Scope, double? Percent, Percentile Value, bool AtMost, double Mark, double Borderline,
    Grade? Grade)
{
    /// <summary>How far the value lies on the good side of the mark; negative on the other.</summary>
    public double Margin => AtMost ? Mark - Value.Value : Value.Value - Mark;

    public double BorderlineMargin => AtMost ? Borderline - Value.Value : Value.Value - Borderline;
}

/// <summary>One number of a run: a point of a statistic's distribution, in the worst of some scopes.</summary>
/// <param name="Scopes">In ordinal order. Null for the total or, where the statistic has none, for all its scopes.</param>
/// <param name="Percent">Null for the mean.</param>
internal sealed record Criterion(string Statistic, string[]? Scopes, double? Percent, bool HighIsWorse)
{
    /// <summary>A scope that has no value is the worst of all. Where the run has none of the scopes, the value is NaN.</summary>
    public (string Scope, Percentile Value) WorstIn(RunSummary run)
    {
        var all = Array.FindAll(run.Statistics, each => each.Name == Statistic);
        var scopes = Scopes ?? (Array.Exists(all, each => each.Scope == Measure.Total) ? [Measure.Total] : null);
        return all.Where(each => scopes?.Contains(each.Scope) != false).Select(each => (each.Scope, Value: each.At(Percent)))
            .OrderBy(each => Merit(each.Value.Value)).ThenBy(each => each.Scope, StringComparer.Ordinal)
            .FirstOrDefault((scopes?[0] ?? Measure.Total, Results.Statistic.Missing));
    }

    /// <summary>Sorts the worst value first, and NaN before it.</summary>
    public double Merit(double value) => HighIsWorse ? -value : value;
}

/// <summary>A pass mark that a study states.</summary>
internal sealed record Objective(string Name, Criterion Criterion, double Mark, double Borderline)
{
    /// <summary>Of the mark. It absorbs the rounding of a weighted mean, so that a probability of 0.7 meets a mark of 0.7.</summary>
    private const double Slack = 1e-12;

    public ObjectiveTest Test(RunSummary run)
    {
        var (scope, value) = Criterion.WorstIn(run);
        var test = new ObjectiveTest(
            Name, Criterion.Statistic, scope, Criterion.Percent, value, Criterion.HighIsWorse, Mark, Borderline, null);
        return double.IsNaN(value.Value) ? test : test with
        {
            Grade = test.Margin >= -Slack * Math.Abs(Mark) ? Grade.Acceptable
                : test.BorderlineMargin >= -Slack * Math.Abs(Borderline) ? Grade.Borderline
                : Grade.Unacceptable,
        };
    }
}

/// <summary>Grades a run by the worst of its objectives and of the model's own verdict.</summary>
/// <param name="Objectives">In ordinal order of their names.</param>
/// <param name="OfModel">Null where the model gives none.</param>
[ComputationKind("objective_verdict", 1)]
internal sealed record ObjectiveVerdict(Step<RunSummary> Run, Objective[] Objectives, Step<Verdict>? OfModel) : Step<Verdict>
{
    public override IEnumerable<Dependency> Needs(IOutputs known) =>
        OfModel is null ? [new Dependency(Run)] : [new Dependency(Run), new Dependency(OfModel)];

    public override Verdict Compute(IOutputs upstream)
    {
        var tests = Array.ConvertAll(Objectives, objective => objective.Test(upstream.Get(Run)));
        var own = OfModel is null ? Verdict.NotTested : upstream.Get(OfModel);
        Grade?[] grades = [own.Grade, .. tests.Select(test => test.Grade)];
        return own.UnsoundConditioning is not null ? own with { Objectives = tests } : own with
        {
            Grade = grades.Contains(null) && !grades.Contains(Grade.Unacceptable) ? null : grades.Max(),
            Tested = true,
            Margin = Least(own.Margin, test => test.Margin),
            BorderlineMargin = Least(own.BorderlineMargin, test => test.BorderlineMargin),
            ChangeProbability = double.NaN,
            Objectives = tests,
        };

        double Least(double ofModel, Func<ObjectiveTest, double> margin) =>
            tests.Select(margin).Append(ofModel).Where(each => !double.IsNaN(each)).DefaultIfEmpty(double.NaN).Min();
    }
}
