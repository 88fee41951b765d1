using System.Numerics;
using IstPlatform.Modelling.Presenting;
using IstPlatform.Reports.Data;
using IstPlatform.Reports.Drawing;
using IstPlatform.Reports.Sections;
using static IstPlatform.Reports.Wording;

namespace IstPlatform.Reports.Exploring;

/// <summary>All that the explorer knows before it loads any numbers. Assets/Explorer/study.js gives the same shapes.</summary>
internal static class ExplorerIndex
{
    public static object Of(ExplorerData explorer)
    {
        var data = explorer.Data;
        var headlines = Headlines.Of(data);
        var tradeOff = StatisticFigures.DeclaredTradeOffs(data).FirstOrDefault();
        return new
        {
            Stamp = Printable(Stamp(data.Edition)),
            GradeKey = Printable(Wording.GradeKey + Marks(data.Verdicts.Verdicts)),
            Trials = data.Trials.Select(trial => Trial(data, trial)),
            Variants = data.Variants.Select(variant => Variant(data, variant)),
            Statistics = data.Statistics.Select(quantity => Statistic(explorer, quantity)),
            Starts = Starts(data),
            Columns = headlines.Select(Point),
            X = Point(tradeOff?.X ?? headlines[0]),
            Y = Point(tradeOff?.Y ?? headlines[^1]),
            FirstSeries = data.Presentation.TrajectoryPlots.SelectMany(plot => plot.Panels).FirstOrDefault()?.Trajectory,
        };
    }

    private static object Point(StatisticPoint point) =>
        new { point.Statistic, Point = point.Point.ToString().ToLowerInvariant(), point.Scope };

    private static object Trial(ReportData data, V1.Trial trial) => new
    {
        Name = Printable(trial.Name),
        Slug = data.Slug(trial.Name),
        Description = Printable(trial.Description),
        About = Printable(Outline.Describe(trial)),
        Plausibility = Name(trial.Weight),
        IsSet = trial.Members.Count > 0,
        Levels = data.Levels(trial).Select(each => new[] { Printable(each.Factor), Printable(each.Level) }),
        Runs = data.Variants.Select(variant => data.Run(trial, variant) is not { } run ? null : new
        {
            IsLost = run.Failures.Count >= run.Replicates,
            Verdict = data.Verdict(trial, variant) is { } verdict
                ? new { Documents.Cell.Of(verdict).Text, Grade = Name(verdict.Grade), verdict.Id }
                : null,
        }),
    };

    private static object Variant(ReportData data, string variant)
    {
        var style = data.StyleOf(variant);
        var (outlines, isFilled) = (style.Mark with { Radius = 1 }).Outline() switch
        {
            Fill fill => (fill.Outlines, true),
            var other => (((Stroke)other).Lines, false),
        };
        return new
        {
            Name = Printable(variant),
            Description = Printable(data.Listed.Variants.First(each => each.Name == variant).Description),
            Colour = $"#{style.Colour.Rgb:x6}",
            Dashes = style.Dashes ?? [],
            Symbol = string.Concat(outlines.Select(line => $"M{string.Join(' ', line.Select(Spell))}")),
            IsFilled = isFilled,
            IsContender = data.Contenders.Contains(variant),
            Advice = AdviceOn(data.Verdicts.Advice),
            JudgedAdvice = AdviceOn(data.Verdicts.JudgedAdvice),
        };

        static string Spell(Vector2 point) => FormattableString.Invariant($"{point.X:0.##} {point.Y:0.##}");

        string? AdviceOn(IEnumerable<V1.Advice> advice) =>
            advice.FirstOrDefault(each => each.Variant == variant) is { } found ? Capital(Name(found.Recommendation)) : null;
    }

    private static object Statistic(ExplorerData explorer, V1.Quantity quantity) => new
    {
        quantity.Name,
        Label = Printable(quantity.Label),
        Unit = Printable(quantity.Unit),
        quantity.Decimals,
        quantity.ScopeKind,
        quantity.Tally,
        Direction = quantity.LessIsBetter() ? -1 : quantity.Role is V1.QuantityRole.Other or V1.QuantityRole.Unspecified ? 0 : 1,
        UsualPoint = Headlines.PointOf(quantity).ToString().ToLowerInvariant(),
        Scopes = explorer.ScopesOf(quantity.Name).Select(scope => new
        {
            Name = scope,
            Label = Printable(explorer.Data.ScopeName(quantity.Name, scope)),
            HasReplicates = explorer.HasReplicates(quantity.Name, scope),
        }),
    };

    /// <summary>The ways in which the study itself combines trials: each reference set, and then the range of the advice's table.</summary>
    private static IEnumerable<object> Starts(ReportData data)
    {
        foreach (var (place, set) in data.Trials.Index().Where(each => each.Item.Members.Count > 0))
        {
            var own = set.Members.ToDictionary(member => member.Trial, member => member.Weight);
            var weights = data.Trials.Select(trial => own.GetValueOrDefault(trial.Name));
            yield return new Start($"set:{set.Name}", Printable($"Reference set {set.Name}"), "pooled", weights, place);
        }

        var counted = data.Counted.Count > 0 ? data.Counted : data.Projected;
        var label = counted.Count == data.Projected.Count ? "All trials that have been run" : "Trials that count in the advice";
        yield return new Start("trials", label, "middle", data.Trials.Select(trial => counted.Contains(trial) ? 1.0 : 0), null);
    }

    /// <param name="Set">The place among the trials of the reference set whose results these weights give.</param>
    private sealed record Start(string Key, string Label, string Method, IEnumerable<double> Weights, int? Set);
}
