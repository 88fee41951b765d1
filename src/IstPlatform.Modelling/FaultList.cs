using IstPlatform.Modelling.Settings;

namespace IstPlatform.Modelling;

/// <summary>Gathers the faults and warnings of a study. Trials share most of what they read, so each is kept once.</summary>
public sealed class FaultList
{
    internal const int MostKept = 10_000;

    private const int MostListed = 1000;
    private const int LongestCause = 600;

    private readonly OrderedDictionary<Fault, bool> faults = [];
    private readonly Dictionary<Warning, SortedSet<string>> warnings = [];
    private readonly HashSet<IgnoredLine> ignored = [];
    private readonly Dictionary<(int Line, string Name), UnknownSetting> unknown = [];
    private readonly List<(Setting Setting, string Cause)> absent = [];

    /// <summary>How often a fault has been added, repeats included: it grows whenever what was just read is faulty.</summary>
    public int Added { get; private set; }

    public void Add(string file, int line, string cause)
    {
        Added++;
        if (faults.Count < MostKept)
        {
            faults.TryAdd(new Fault(file, line, Shortened(cause)), true);
        }
    }

    /// <param name="trial">The trial under which the input is doubtful; null where that does not depend on the trial.</param>
    public void Warn(string kind, string file, int line, string cause, string? trial = null)
    {
        var warning = new Warning(kind, file, line, Shortened(cause));
        if (!warnings.TryGetValue(warning, out var trials))
        {
            warnings[warning] = trials = new SortedSet<string>(StringComparer.Ordinal);
        }

        if (trial is not null)
        {
            trials.Add(trial);
        }
    }

    /// <summary>Refuses an entry of <c>study.yaml</c> once, however many trials have it.</summary>
    internal void AddUnknown(MapEntry entry, Func<UnknownSetting> word) => AddUnknown((entry.Line, entry.Key), word);

    /// <summary>Adds the unknown settings of another list, and none of its other faults.</summary>
    internal void AddUnknownOf(FaultList other)
    {
        foreach (var (place, refusal) in other.unknown)
        {
            AddUnknown(place, () => refusal);
        }
    }

    /// <summary>
    /// Adds the fault of a setting that is not given. It is listed once for all the places that lack the setting, and not at all for
    /// those that only misspell it.
    /// </summary>
    internal void AddOfAbsent(Setting setting, string cause)
    {
        Added++;
        if (absent.Count < MostKept)
        {
            absent.Add((setting, Shortened(cause)));
        }
    }

    /// <summary>Lists a line of a table that is not read as data.</summary>
    internal void Ignore(IgnoredLine line) => ignored.Add(line);

    internal IReadOnlyList<IgnoredLine> IgnoredLines() =>
        [.. ignored.OrderBy(each => each.File, StringComparer.Ordinal).ThenBy(each => each.Line)];

    /// <summary>In the order of files and lines.</summary>
    internal IReadOnlyList<Warning> Warnings() =>
    [
        .. warnings.Select(each => each.Key with { Trials = each.Value.Count > 0 ? [.. each.Value] : null })
            .OrderBy(each => each.File != StudyFiles.Manifest).ThenBy(each => each.File, StringComparer.Ordinal)
            .ThenBy(each => each.Line).ThenBy(each => each.Cause, StringComparer.Ordinal),
    ];

    internal IReadOnlyList<Fault> InOrder()
    {
        var sorted = faults.Keys.Concat(OfAbsent()).OrderBy(fault => fault.File != StudyFiles.Manifest)
            .ThenBy(fault => fault.File, StringComparer.Ordinal).ThenBy(fault => fault.Line).ToList();
        return sorted.Count <= MostListed
            ? sorted
            : [.. sorted.Take(MostListed),
                sorted[MostListed] with { Cause = "there are more faults from this line on, which are not listed" }];
    }

    private void AddUnknown((int Line, string Name) place, Func<UnknownSetting> word)
    {
        if (unknown.TryGetValue(place, out var refusal) || unknown.Count < MostKept)
        {
            Add(StudyFiles.Manifest, place.Line, (unknown[place] = refusal ?? word()).Cause);
        }
    }

    private IEnumerable<Fault> OfAbsent() =>
        from each in absent
        where !IsMisspelt(each.Setting)
        group each.Setting.Line by each.Cause into lines
        let others = lines.Distinct().Count() - 1
        let elsewhere = others switch { 0 => "", 1 => " (likewise on 1 more line)", _ => $" (likewise on {others} more lines)" }
        select new Fault(StudyFiles.Manifest, lines.Min(), lines.Key + elsewhere);

    /// <summary>Whether an unknown entry was probably meant as this setting, or as a map around it.</summary>
    private bool IsMisspelt(Setting setting)
    {
        var name = setting.Path.Length > 0 ? setting.Key : setting.Declaration.Key;
        var beside = (setting.Parent?.Node as MapNode)?.Entries ?? [];
        return beside.Any(entry => unknown.GetValueOrDefault((entry.Line, entry.Key))?.Meant == name)
            || (setting.Parent is { } outer && IsMisspelt(outer));
    }

    /// <summary>A cause may quote a cell of any length.</summary>
    private static string Shortened(string cause) =>
        cause.Length <= LongestCause ? cause : $"{cause[..(LongestCause / 2)]} ... {cause[^(LongestCause / 2)..]}";
}
