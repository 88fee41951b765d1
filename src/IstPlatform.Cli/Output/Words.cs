using System.Globalization;
using System.Text.Json;
using Google.Protobuf.WellKnownTypes;
using IstPlatform.Client.V1;

namespace IstPlatform.Cli.Output;

/// <summary>How numbers, times and choices are spelt.</summary>
internal static class Words
{
    /// <summary>Stands in a table for a number that does not exist.</summary>
    public const string Missing = "n/a";

    public static string Fixed(double value, int decimals) =>
        double.IsNaN(value) ? Missing : value.ToString("F" + Math.Clamp(decimals, 0, 15), CultureInfo.InvariantCulture);

    public static string Signed(double value, int decimals) => (value >= 0 ? "+" : "") + Fixed(value, decimals);

    /// <summary>Six significant digits, for a number whose size is not known beforehand.</summary>
    public static string Short(double value) => double.IsNaN(value) ? Missing : value.ToString("G6", CultureInfo.InvariantCulture);

    public static string Percent(double share) => double.IsNaN(share) ? Missing : Fixed(100 * share, 0) + "%";

    public static string Count(long count, string noun) =>
        string.Create(CultureInfo.InvariantCulture, $"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    /// <summary>The first few, and how many more there are.</summary>
    public static string Some<T>(IEnumerable<T> items, int most = 8)
    {
        var all = items.ToList();
        return string.Join(", ", all.Take(most)) + (all.Count > most ? $" and {all.Count - most} more" : "");
    }

    public static string Time(Timestamp? time) => time?.ToDateTime().ToString("yyyy-MM-dd HH:mm:ss'Z'", CultureInfo.InvariantCulture) ?? "";

    public static string Iso(Timestamp time) => time.ToDateTime().ToString("yyyy-MM-dd'T'HH:mm:ss.ffffff'Z'", CultureInfo.InvariantCulture);

    public static string Span(TimeSpan span) => span.TotalSeconds switch
    {
        < 10 => Fixed(span.TotalSeconds, 1) + " s",
        < 60 => $"{span.Seconds} s",
        < 3600 => $"{span.Minutes} min {span.Seconds} s",
        _ => $"{(long)span.TotalHours} h {span.Minutes} min",
    };

    /// <summary>A choice of the API as CSV and JSON give it: a grade's letter, its name in snake case, or null.</summary>
    public static string? Code(System.Enum choice) => choice switch
    {
        Grade.Acceptable => "A",
        Grade.Borderline => "B",
        Grade.Unacceptable => "U",
        _ => choice.ToString() is not "Unspecified" and var name ? JsonNamingPolicy.SnakeCaseLower.ConvertName(name) : null,
    };

    /// <summary>The same for a reader.</summary>
    public static string Name(System.Enum choice) => Code(choice)?.Replace('_', ' ') ?? Missing;

    public static string Capital(string text) => text.Length == 0 ? text : char.ToUpperInvariant(text[0]) + text[1..];
}
