using System.IO.Enumeration;
using IstPlatform.Modelling;

namespace IstPlatform.Studies.Reading;

/// <summary>Names of trials in which <c>*</c> stands for any letters.</summary>
public static class TrialPatterns
{
    /// <summary>The trials that a pattern matches, or the one trial or reference set that has it as its name.</summary>
    public static List<string> Matches(string pattern, IEnumerable<string> trials, IEnumerable<string> sets)
    {
        if (trials.Concat(sets).Contains(pattern))
        {
            return [pattern];
        }

        var literal = pattern.Replace(@"\", @"\\", StringComparison.Ordinal).Replace("?", @"\?", StringComparison.Ordinal);
        return [.. trials.Where(name => FileSystemName.MatchesSimpleExpression(literal, name, ignoreCase: false))];
    }

    /// <summary>Why a pattern has no match.</summary>
    public static string Unmatched(string pattern, IEnumerable<string> known) => pattern.Contains('*', StringComparison.Ordinal)
        ? $"no trial matches '{pattern}'"
        : Suggestion.Unknown("trial", pattern, [.. known]);
}
