using System.Globalization;

namespace IstPlatform.Reports.Data;

/// <summary>The columns that a table of results gains where a study asks for further percentiles or defines a probability.</summary>
public sealed class FurtherColumns(IEnumerable<V1.Result> results)
{
    private readonly bool hasProbability = results.Any(result => result.Probability is not null);

    public double[] Percents { get; } = [.. results.SelectMany(result => result.Percentiles, (_, each) => each.Percent).Distinct().Order()];

    /// <summary>Such as <c>p10</c>, <c>p02.5_low</c> and <c>probability_high</c>.</summary>
    public IEnumerable<string> Names => Percents.Select(NameOf).Concat(hasProbability ? ["probability"] : [])
        .SelectMany(name => new[] { name, $"{name}_low", $"{name}_high" });

    public static string NameOf(double percent) => percent.ToString("'p'00.###############", CultureInfo.InvariantCulture);

    public static V1.Percentile? At(V1.Result? result, double percent) =>
        result?.Percentiles.FirstOrDefault(each => each.Percent == percent)?.Point;

    /// <summary>One for each of the <see cref="Names"/>, and NaN where the result lacks it.</summary>
    public IEnumerable<object> Values(V1.Result result) => Percents.Select(percent => At(result, percent))
        .Concat(hasProbability ? [result.Probability] : [])
        .SelectMany(point => new object[] { point?.Value ?? double.NaN, point?.Low ?? double.NaN, point?.High ?? double.NaN });
}
