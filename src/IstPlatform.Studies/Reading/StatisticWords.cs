using IstPlatform.Modelling;
using IstPlatform.Modelling.Settings;
using IstPlatform.Modelling.Statistics;
using static System.FormattableString;

namespace IstPlatform.Studies.Reading;

/// <summary>Says what a study's own statistic is, for tables and plots.</summary>
internal static class StatisticWords
{
    private const int ShareDecimals = 3;

    /// <param name="source">The series or statistic that it is taken from; null after a fault.</param>
    public static Quantity Describe(DefinedStatistic statistic, Setting entry, Quantity? source)
    {
        var (isRatio, isProbability) = (statistic.Over is not null || statistic.OverSeries is not null, statistic.IsProbability);
        var unit = isProbability ? "probability" : isRatio || statistic.Of?.Take == Reduction.Sum ? "" : source?.Unit ?? "";
        var name = statistic.Name.Replace('_', ' ');
        return new Quantity(
            statistic.Name, entry["label"].Text(name.Length > 0 ? char.ToUpperInvariant(name[0]) + name[1..] : name),
            entry["unit"].Text(unit),
            source?.ScopeKind ?? "", entry["role"].Choice<QuantityRole>(RoleOf(statistic.Condition, source?.Role ?? QuantityRole.Other)),
            isProbability || isRatio ? ShareDecimals : source?.Decimals ?? ShareDecimals, entry["headline"].Flag(), isProbability)
        {
            Definition = Define(statistic),
        };
    }

    /// <summary>The probability of a low stock or of a high variability is a risk.</summary>
    private static QuantityRole RoleOf(Condition? condition, QuantityRole source) => (condition, source) switch
    {
        (null, _) => source,
        ({ Above: null, AtLeast: null }, QuantityRole.Conservation or QuantityRole.Catch) => QuantityRole.Risk,
        ({ Below: null, AtMost: null }, QuantityRole.Conservation or QuantityRole.Catch) => source,
        ({ Below: null, AtMost: null }, QuantityRole.Variability or QuantityRole.Risk) => QuantityRole.Risk,
        _ => QuantityRole.Other,
    };

    private static string Define(DefinedStatistic statistic)
    {
        if (statistic.Of is not { } of)
        {
            return $"the probability that {string.Join(" and ", statistic.AllOf!)} hold together";
        }

        var value = Define(of, statistic.OverSeries) + (statistic.Over is { } over ? $", over {Define(over, null)}" : "");
        if (statistic.Condition is not { } condition)
        {
            return value;
        }

        (string Words, double? Bound)[] bounds =
            [("above", condition.Above), ("at least", condition.AtLeast), ("below", condition.Below), ("at most", condition.AtMost)];
        var holds = string.Join(
            " and ", bounds.Where(each => each.Bound is not null).Select(each => Invariant($"{each.Words} {each.Bound}")));
        return $"the {(of.Take == Reduction.ShareOfYears ? "share of years in which" : "probability that")} {value} is {holds}";
    }

    private static string Define(Operand operand, string? overSeries)
    {
        var what = (operand.Series ?? operand.Statistic) + (overSeries is null ? "" : $" over {overSeries}")
            + (operand.Scope is null ? "" : $" ({operand.Scope})");
        var years = (operand.From is null ? "" : Invariant($" from {operand.From}"))
            + (operand.To is null ? "" : Invariant($" to {operand.To}"));
        return operand.Statistic is not null ? what
            : operand.From is not null && operand.From == operand.To ? Invariant($"{what} in {operand.From}")
            : operand.Take == Reduction.ShareOfYears ? what + years
            : $"the {Declare.WordOf(operand.Take)} of {what}{years}";
    }
}
