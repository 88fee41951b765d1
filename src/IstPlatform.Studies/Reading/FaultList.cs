namespace IstPlatform.Studies.Reading;

/// <summary>Gathers the faults of a study. Trials share most of what they read, so each fault is kept once.</summary>
internal sealed class FaultList
{
    public const int MostKept = 10_000;

    private const int MostListed = 1000;
    private const int LongestCause = 600;

    private readonly OrderedDictionary<Fault, bool> faults = [];

    /// <summary>How often a fault has been added, repeats included: it grows whenever what was just read is faulty.</summary>
    public int Added { get; private set; }

    public IEnumerable<Fault> UnknownKeys => faults.Where(each => each.Value).Select(each => each.Key);

    public void Add(string file, int line, string cause, bool isUnknownKey = false)
    {
        Added++;
        if (faults.Count < MostKept)
        {
            // A cause may quote a cell of any length.
            var shortened = cause.Length <= LongestCause ? cause : $"{cause[..(LongestCause / 2)]} ... {cause[^(LongestCause / 2)..]}";
            faults.TryAdd(new Fault(file, line, shortened), isUnknownKey);
        }
    }

    /// <summary>What has been read, unless there are faults.</summary>
    public Checked<T> Give<T>(T? value)
        where T : class => Added == 0 ? new Checked<T>(value, []) : new Checked<T>(null, InOrder());

    public IReadOnlyList<Fault> InOrder()
    {
        var sorted = faults.Keys.OrderBy(fault => fault.File != Files.StudyFiles.Manifest)
            .ThenBy(fault => fault.File, StringComparer.Ordinal).ThenBy(fault => fault.Line).ToList();
        return sorted.Count <= MostListed
            ? sorted
            : [.. sorted.Take(MostListed),
                sorted[MostListed] with { Cause = "there are more faults from this line on, which are not listed" }];
    }
}
