namespace IstPlatform.Modelling;

/// <summary>Words the refusal of an unknown name, with the nearest valid one.</summary>
public static class Suggestion
{
    private const int MostListed = 12;

    /// <summary>For example: unknown area '1X'; did you mean '1E'? (known: 1E, 1W, 2).</summary>
    public static string Unknown(string what, string name, IEnumerable<string> known)
    {
        var names = known.Distinct().ToList();
        if (names.Count == 0)
        {
            return $"unknown {what} '{name}'; there are none";
        }

        var listed = string.Join(", ", names.Take(MostListed)) + (names.Count > MostListed ? ", ..." : "");
        return Nearest(name, names) is { } nearest
            ? $"unknown {what} '{name}'; did you mean '{nearest}'? (known: {listed})"
            : $"unknown {what} '{name}' (known: {listed})";
    }

    /// <summary>Null where none is near enough to have been meant.</summary>
    internal static string? Nearest(string name, IEnumerable<string> known) =>
        known.MinBy(each => Distance(name, each)) is { } nearest && Distance(name, nearest) <= Math.Max(2, name.Length / 2)
            ? nearest
            : null;

    /// <summary>Levenshtein's edit distance, ignoring case, over the first 100 characters.</summary>
    internal static int Distance(string a, string b)
    {
        var row = Enumerable.Range(0, Math.Min(b.Length, 100) + 1).ToArray();
        foreach (var letter in a.Take(100))
        {
            var diagonal = row[0]++;
            for (var j = 1; j < row.Length; j++)
            {
                var cost = char.ToUpperInvariant(letter) == char.ToUpperInvariant(b[j - 1]) ? 0 : 1;
                (diagonal, row[j]) = (row[j], Math.Min(diagonal + cost, Math.Min(row[j], row[j - 1]) + 1));
            }
        }

        return row[^1];
    }
}
