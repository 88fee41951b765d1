using IstPlatform.Ledger;
using IstPlatform.Ledger.Planning;
using IstPlatform.Ledger.Seals;

namespace IstPlatform.Server.Tables;

/// <summary>The values that a request asks for. None stands for all.</summary>
internal sealed class Filter<T>(IEnumerable<T> asked)
{
    private readonly HashSet<T> wanted = [.. asked];

    public bool KeepsAll => wanted.Count == 0;

    public bool Keeps(T value) => KeepsAll || wanted.Contains(value);
}

internal static class Filter
{
    /// <summary>
    /// The trials that a request names, alone or by their reference set, or all, leaving out those that have not been conditioned.
    /// </summary>
    /// <exception cref="LedgerException">A name is unknown.</exception>
    public static List<ManifestTrial> Trials(Manifest manifest, IReadOnlyCollection<string> names)
    {
        Workload.RequireKnown("trial", names, manifest.Trials.Select(trial => trial.Name));
        names = manifest.WithMembers(names);
        return [.. manifest.Trials.Where(trial => trial.Selection.Exists && (names.Count == 0 || names.Contains(trial.Name)))];
    }

    /// <exception cref="LedgerException">A number is none that a replicate can have.</exception>
    public static Filter<int> Replicates(IReadOnlyCollection<int> numbers) =>
        numbers.All(number => number >= 1) ? new(numbers) : throw LedgerException.Invalid("replicates", "replicates are numbered from 1");
}
