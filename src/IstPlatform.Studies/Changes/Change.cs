using IstPlatform.Modelling;

namespace IstPlatform.Studies.Changes;

/// <summary>
/// A fact that differs between two states of a study. It has no <paramref name="Before"/> if added, no <paramref name="After"/> if
/// removed.
/// </summary>
public sealed record Change(Topic Topic, string Subject, string? Before, string? After, string File, int Line)
{
    private const string NotListed = "changed in ways that are not listed, as the revision before could not be read";

    /// <summary>Stands for the changes to a file where the earlier state of the study cannot be read.</summary>
    public static Change Unlisted(string file) => new(Topic.Setting, file, null, NotListed, file, 0);

    /// <summary>What changed. Comments, order and file format are not facts, so the list can be empty though the files differ.</summary>
    public static List<Change> Between(Study before, Study after) => Between(before.Facts.Value, after.Facts.Value);

    public static List<Change> Between(IReadOnlyList<Fact> before, IReadOnlyList<Fact> after)
    {
        var old = before.DistinctBy(fact => fact.Subject).ToDictionary(fact => fact.Subject);
        var changes = new List<Change>();
        foreach (var fact in after.DistinctBy(fact => fact.Subject))
        {
            if (!old.Remove(fact.Subject, out var was) || was.Value != fact.Value)
            {
                changes.Add(new Change(fact.Topic, fact.Subject, was?.Value, fact.Value, fact.File, fact.Line));
            }
        }

        changes.AddRange(before.DistinctBy(fact => fact.Subject).Where(fact => old.ContainsKey(fact.Subject))
            .Select(fact => new Change(fact.Topic, fact.Subject, fact.Value, null, fact.File, fact.Line)));
        return changes;
    }

    /// <summary>
    /// The changes as a reader is told them. A map that loses its last key, or gains its first, was there all along, so the fact that
    /// stands for it while it is empty is no news. The ledger keeps that fact, so that the changes of several revisions add up.
    /// </summary>
    public static List<Change> ForReaders(IEnumerable<Change> changes)
    {
        var all = changes.ToList();
        return all.FindAll(change => change.PrefixOfKeys() is not { } prefix || !all.Exists(
            key => key.Subject.StartsWith(prefix, StringComparison.Ordinal) && (change.Before is null ? key.After : key.Before) is null));
    }

    public bool IsUnlisted() => Before == NotListed || After == NotListed;

    public override string ToString() => (Before, After) switch
    {
        _ when IsUnlisted() => $"{Subject}: {NotListed}",
        (null, _) => $"{Subject}: added, {After}",
        (_, null) => $"{Subject}: removed, was {Before}",
        _ => $"{Subject}: {Before} → {After}",
    };

    /// <summary>Where an empty map is added or removed, how the subjects of its keys would start. Null for any other change.</summary>
    private string? PrefixOfKeys() => (Before, After) switch
    {
        (null, Fact.NoSettings) or (Fact.NoSettings, null) => $"{Subject}, ",
        (null, Fact.EmptyMap) or (Fact.EmptyMap, null) => $"{Subject}.",
        _ => null,
    };
}
