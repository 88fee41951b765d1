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

    /// <summary>How often a fault has been added, repeats included: it grows whenever what was just read is faulty.</summary>
    public int Added { get; private set; }

    internal IEnumerable<Fault> UnknownKeys => faults.Where(each => each.Value).Select(each => each.Key);

    public void Add(string file, int line, string cause, bool isUnknownKey = false)
    {
        Added++;
        if (faults.Count < MostKept)
        {
            faults.TryAdd(new Fault(file, line, Shortened(cause)), isUnknownKey);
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
        var sorted = faults.Keys.OrderBy(fault => fault.File != StudyFiles.Manifest)
            .ThenBy(fault => fault.File, StringComparer.Ordinal).ThenBy(fault => fault.Line).ToList();
        return sorted.Count <= MostListed
            ? sorted
            : [.. sorted.Take(MostListed),
                sorted[MostListed] with { Cause = "there are more faults from this line on, which are not listed" }];
    }

    /// <summary>A cause may quote a cell of any length.</summary>
    private static string Shortened(string cause) =>
        cause.Length <= LongestCause ? cause : $"{cause[..(LongestCause / 2)]} ... {cause[^(LongestCause / 2)..]}";
}
