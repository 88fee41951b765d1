using IstPlatform.Client.V1;

namespace IstPlatform.Cli.Reviews;

internal static class ChangeView
{
    public const int MostListed = 50;

    /// <summary>A line for each change. Where no setting or datum differs, the files that were touched.</summary>
    public static List<string> Describe(IReadOnlyCollection<Change> changes, IReadOnlyCollection<string> files) =>
        changes.Count > 0 || files.Count == 0
            ? [.. changes.Select(change => change.Description)]
            : [$"no setting or datum differs, only the text of {string.Join(", ", files)}"];
}
