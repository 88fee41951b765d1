using IstPlatform.Reports.Data;
using IstPlatform.Reports.Drawing;
using IstPlatform.Reports.Plotting;

namespace IstPlatform.Reports.Sections;

/// <summary>The choice between variants over a reference set: one mark for each, where the plots of all trials have hundreds.</summary>
internal sealed class ReferenceSetFigures(ReportData data, V1.Trial set)
{
    private const int MostStatistics = 5;

    private readonly List<string> variants = [.. data.Contenders.Intersect(data.VariantsOf(set))];

    public static IEnumerable<Figure> All(ReportData data) => data.Trials.Where(trial => trial.Members.Count > 0)
        .SelectMany(set => new ReferenceSetFigures(data, set).Choices().Concat(KobeFigures.OfSet(data, set)));

    private static string UnitOf(V1.Quantity quantity) =>
        $"{(quantity.Tally ? "Probability" : quantity.Unit)} ({(quantity.LessIsBetter() ? "less" : "more")} is better)".Trim();

    /// <summary>They show the study's own statistics first, and then the model's other headlines.</summary>
    private IEnumerable<Figure> Choices()
    {
        var shown = data.Statistics.Where(each => each.Headline && each.Name != data.Catch?.Name && each.Role != V1.QuantityRole.Other)
            .OrderBy(each => each.Definition.Length == 0).Take(MostStatistics).ToList();
        if (data.Catch is not { } taken || variants.Count < 2 || shown.Count == 0)
        {
            yield break;
        }

        Key[] marks = shown.Exists(each => MarksOf(each).Any()) ? [new("The objective's mark", Style.Reference)] : [];
        var x = new Axis(taken.WithUnit());
        yield return new Figure($"trade-off-{data.Slug(set.Name)}", $"What more catch costs, over {set.Name}",
            "Each mark is one variant's median, or its probability. Further right is more catch.",
            [.. variants.Select(variant => new Key(variant, Mark: data.StyleOf(variant).Mark)), .. marks],
            [[.. shown.Select(quantity => TradeOff(taken, x, quantity))]])
        {
            Columns = Math.Min(3, shown.Count),
        };
        yield return new Figure($"choices-{data.Slug(set.Name)}", $"The variants side by side, over {set.Name}",
            "A line through a median runs from the 5% point to the 95% point of the futures.", marks,
            [[.. shown.Prepend(taken).Select(Rows)]])
        {
            Columns = Math.Min(3, shown.Count + 1),
        };
    }

    /// <summary>Those of the objectives that judge the very point which is drawn.</summary>
    private IEnumerable<double> MarksOf(V1.Quantity quantity) =>
        variants.SelectMany(variant => data.Verdict(set, variant)?.Objectives ?? [])
        .Where(test => test.Statistic == quantity.Name && (quantity.Tally ? !test.HasPercentile : test.Percentile == 50))
        .Select(test => test.Mark).Distinct();

    private Plot TradeOff(V1.Quantity taken, Axis x, V1.Quantity quantity)
    {
        var plot = MarksOf(quantity).Aggregate(
            new Plot(quantity.Label, x, new Axis(UnitOf(quantity))), (drawn, mark) => drawn.Horizontal(mark, Style.Reference));
        foreach (var variant in variants)
        {
            if ((data.Pick(set, variant, taken.Middle()), data.Pick(set, variant, quantity.Middle())) is ({ } across, { } up))
            {
                var (atX, atY) = (across.At(taken.Middle().Point), up.At(quantity.Middle().Point));
                var tip = $"{variant}: {Wording.Number(atX)}, {Wording.Number(atY)}";
                plot.Point(atX, atY, data.StyleOf(variant).Mark with { Radius = 5, ResultId = up.Id, Tip = tip });
            }
        }

        return plot;
    }

    private Plot Rows(V1.Quantity quantity)
    {
        var axis = Axis.FromZero(UnitOf(quantity)).Holding(quantity.Tally ? 1 : 0);
        var plot = MarksOf(quantity)
            .Aggregate(Plot.OfRows(quantity.Label, axis, variants, 32), (drawn, mark) => drawn.Vertical(mark, Style.Reference));
        foreach (var (row, variant) in variants.Index())
        {
            if (data.Pick(set, variant, quantity.Middle()) is { } result)
            {
                var (style, value, at) = (data.StyleOf(variant), result.At(quantity.Middle().Point), row + 0.2);
                var words = quantity.Tally ? $"{Wording.Number(100 * value, 0)}%" : Wording.Number(value, quantity.Decimals);
                plot.Segment(quantity.Tally ? double.NaN : result.P05.Value, at, result.P95.Value, at, style.Solid)
                    .Point(value, at, style.Mark with { ResultId = result.Id })
                    .Text(value, at, quantity.Tally && value > 0.5
                        ? new Label(new(-8, 4), words, Anchor.End)
                        : new Label(new(0, -7), words, value == 0 ? Anchor.Start : Anchor.Middle));
            }
        }

        return plot;
    }
}
