using System.Globalization;
using IstPlatform.Reports.Documents;

namespace IstPlatform.Reports;

/// <summary>Words and tables for a study's objectives and tunings, which the report and the command line share.</summary>
public static class ObjectiveWording
{
    private const int Decimals = 3;

    /// <summary>Such as "2.5%".</summary>
    public static string Percent(double percent) => string.Create(CultureInfo.InvariantCulture, $"{percent}%");

    /// <summary>Such as "10% final_depletion (worst scope) to 0.5".</summary>
    public static string Aim(V1.TuningGoal goal)
    {
        var point = goal.HasPercentile ? Percent(goal.Percentile) : Wording.Name(goal.Point);
        var what = $"{point} {goal.Statistic} ({(goal.Scope.Length > 0 ? goal.Scope : "total or worst scope")})";
        return goal.Maximise
            ? $"the greatest {what} that meets {string.Join(", ", goal.Objectives)}"
            : string.Create(CultureInfo.InvariantCulture, $"{what} to {goal.Target:G6}");
    }

    /// <summary>Such as "the worst of A, B".</summary>
    public static string Trials(V1.TuningGoal goal) =>
        goal.Trial.Split(',') is { Length: > 1 } names ? $"the worst of {Wording.Some(names)}" : goal.Trial;

    /// <summary>A row for each objective of each verdict.</summary>
    public static Table Tests(string title, IEnumerable<V1.Verdict> verdicts) => new(
        "Objectives", title,
        [
            .. Table.Headed("Trial", "Variant", "Objective", "Statistic", "Scope", "Value"),
            ["Monte Carlo error, 95%", "from"], ["Monte Carlo error, 95%", "to"], .. Table.Headed("Must be", "Grade"),
        ],
        [
            .. verdicts.SelectMany(verdict => verdict.Objectives, (verdict, test) => new[]
            {
                Cell.OfTrial(verdict.Trial), Cell.OfVariant(verdict.Variant), test.Objective, $"{test.Statistic}, {PointOf(test)}",
                test.Scope, Cell.Of(test.Value.Value, Decimals, verdict.Id), Cell.Of(test.Value.Low, Decimals),
                Cell.Of(test.Value.High, Decimals), Mark(test), Cell.Of(test.Grade, verdict.Id),
            }),
        ])
    {
        Keys = 3,
        Note = "Each objective is judged in the scope where the variant does worst, and a verdict takes its worst objective. "
            + "Where the mark lies within the Monte Carlo error, more replicates may change the grade.",
    };

    private static string PointOf(V1.ObjectiveTest test) =>
        !test.HasPercentile ? "mean" : test.Percentile == 50 ? "median" : Percent(test.Percentile);

    private static string Mark(V1.ObjectiveTest test) =>
        string.Create(CultureInfo.InvariantCulture, $"{(test.AtMost ? "at most" : "at least")} {test.Mark}")
        + (test.Borderline == test.Mark ? "" : string.Create(CultureInfo.InvariantCulture, $"; B {test.Borderline}"));
}
