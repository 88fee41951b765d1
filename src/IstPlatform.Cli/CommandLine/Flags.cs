using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using System.Text.RegularExpressions;

namespace IstPlatform.Cli.CommandLine;

/// <summary>Makes options whose errors say what was expected.</summary>
internal static class Flags
{
    public static Option<bool> Switch(string name, string help) => new(name) { Description = help };

    public static Option<string> Text(string name, string value, string help, params string[] aliases) =>
        new(name, aliases) { Description = help, HelpName = value };

    public static Option<T> Required<T>(this Option<T> option)
    {
        option.Required = true;
        return option;
    }

    public static Option<string> Reason(string help) => Text("--message", "REASON", help, "-m");

    public static Option<int?> Workers() => Whole("--workers", "How many computations run at once. Default: one for each core.", 1, 1024);

    public static Option<int?> Whole(string name, string help, int least, int most = int.MaxValue, string value = "N") =>
        Parsed(name, value, help, most == int.MaxValue ? $"a whole number, {least} or more" : $"a whole number from {least} to {most}",
            text => int.TryParse(text, CultureInfo.InvariantCulture, out var whole) && whole >= least && whole <= most
                ? whole : (int?)null);

    public static Option<long?> Long(string name, string help) =>
        Parsed(name, "N", help, "a whole number", text => long.TryParse(text, CultureInfo.InvariantCulture, out var n) ? n : (long?)null);

    public static Option<double?> Number(string name, string help) => Parsed(name, "X", help, "a number such as 0.72", ParseNumber);

    /// <summary>One of a few words, in any case.</summary>
    public static Option<T?> Choice<T>(string name, string help, params (string Word, T Value)[] choices)
        where T : struct
    {
        var words = choices.Select(choice => choice.Word).ToArray();
        return Parsed(name, string.Join('|', words), help, $"{string.Join(", ", words[..^1])} or {words[^1]}", text =>
            Array.FindIndex(words, word => word.Equals(text, StringComparison.OrdinalIgnoreCase)) is >= 0 and var index
                ? choices[index].Value
                : (T?)null);
    }

    /// <summary>Names with commas between them. The option may also be repeated.</summary>
    public static Option<string[]> Names(string name, string help) => new(name)
    {
        Description = help,
        HelpName = "A,B",
        CustomParser = result =>
        {
            const StringSplitOptions Tidy = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;
            string[] names = [.. result.Tokens.SelectMany(token => token.Value.Split(',', Tidy)).Distinct()];
            return names.Length > 0 ? names : Refuse<string[]>(result, $"{name} takes one or more names with commas between them.");
        },
    };

    /// <summary>Whole numbers and ranges, with commas between them: 1,5,10-20. Years may be negative: -10--5.</summary>
    public static Option<int[]?> Wholes(string name, string help) => Parsed<int[]>(name, "1,5-9", help, "numbers such as 1,5,10-20", text =>
    {
        const int Most = 100_000;
        var numbers = new SortedSet<int>();
        foreach (var ends in text.Split(',').Select(item => Regex.Split(item, @"(?<=\d\s*)-")))
        {
            if (ends.Length > 2 || !int.TryParse(ends[0], CultureInfo.InvariantCulture, out var first) || first < -Most
                || !int.TryParse(ends[^1], CultureInfo.InvariantCulture, out var last) || last < first || last > Most)
            {
                return null;
            }

            numbers.UnionWith(Enumerable.Range(first, last - first + 1));
        }

        return [.. numbers];
    });

    /// <param name="parse">Returns null for a text that is not what is <paramref name="expected"/>.</param>
    public static Option<T?> Parsed<T>(string name, string value, string help, string expected, Func<string, T?> parse) => new(name)
    {
        Description = help,
        HelpName = value,
        Arity = ArgumentArity.ExactlyOne,
        CustomParser = result =>
            parse(result.Tokens[0].Value) ?? Refuse<T>(result, $"{name} takes {expected}, not '{result.Tokens[0].Value}'."),
    };

    /// <summary>A finite number with a decimal point. A comma is refused, since it could be read in two ways.</summary>
    public static double? ParseNumber(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number) ? number : null;

    private static T? Refuse<T>(ArgumentResult result, string message)
    {
        result.AddError(message);
        return default;
    }
}
