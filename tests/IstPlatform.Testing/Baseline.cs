namespace IstPlatform.Testing;

/// <summary>A list, in tests/fixtures, of things that a release promised. Later builds may add to it, and may take nothing away.</summary>
public sealed class Baseline(string name)
{
    private readonly string path = Path.Combine(Repository.Root, "tests", "fixtures", name + ".txt");

    public string[] Recorded => File.Exists(path) ? File.ReadAllLines(path) : [];

    /// <summary>Every difference from the record. With <c>IST_RECORD=1</c> it first records what is new, which hides no break.</summary>
    public string[] Differences(IEnumerable<string> current)
    {
        string[] lines = [.. current];
        if (Environment.GetEnvironmentVariable("IST_RECORD") == "1")
        {
            File.WriteAllLines(path, [.. Recorded.Union(lines).Order(StringComparer.Ordinal)]);
        }

        return
        [
            .. Recorded.Except(lines).Select(line => $"BROKEN: {line}"),
            .. lines.Except(Recorded).Select(line => $"New, for IST_RECORD=1 to record: {line}"),
        ];
    }
}
