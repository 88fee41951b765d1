using System.Text.RegularExpressions;

namespace IstPlatform.Reports.Files;

/// <summary>Turns any name into one that every file system, address and workbook takes as a single plain name.</summary>
public static partial class FileNames
{
    private const int Longest = 60;

    public static string Safe(string name)
    {
        var plain = Unsafe().Replace(name, "_");
        plain = plain[..Math.Min(plain.Length, Longest)].Trim('.', '_', '-');
        return plain.Length == 0 ? "unnamed" : Device().IsMatch(plain) ? $"_{plain}" : plain;
    }

    /// <summary>Safe names that differ from one another, also where case is ignored.</summary>
    public static Dictionary<string, string> Distinct(IEnumerable<string> names)
    {
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        return names.Distinct().ToDictionary(name => name, name => Unused(Safe(name), taken));
    }

    /// <summary>Adds a number to a name that is taken, and takes the result.</summary>
    internal static string Unused(string name, HashSet<string> taken) =>
        Enumerable.Range(1, int.MaxValue - 1).Select(number => number == 1 ? name : $"{name}-{number}").First(taken.Add);

    [GeneratedRegex(@"[^A-Za-z0-9._-]+|\.{2,}")]
    private static partial Regex Unsafe();

    [GeneratedRegex(@"^(con|prn|aux|nul|com\d|lpt\d)(\.|$)", RegexOptions.IgnoreCase)]
    private static partial Regex Device();
}
