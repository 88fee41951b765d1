namespace IstPlatform.Studies.Changes;

public enum Topic
{
    Setting,
    Trial,
    Variant,
    Catch,
    Survey,
    Data,
}

/// <summary>One setting or data cell of a study, named in the field's terms.</summary>
/// <param name="Subject">Unique in its study, such as "high catch series, 1978, sub-area 2, females".</param>
public sealed record Fact(Topic Topic, string Subject, string Value, string File, int Line);

/// <summary>
/// A fact that differs between two states of a study. It has no <paramref name="Before"/> if added, no <paramref name="After"/> if
/// removed.
/// </summary>
public sealed record Change(Topic Topic, string Subject, string? Before, string? After, string File, int Line)
{
    /// <summary>What changed. Comments, order and file format are not facts, so the list can be empty though the files differ.</summary>
    public static List<Change> Between(Study before, Study after)
    {
        var old = before.Facts.Value.DistinctBy(fact => fact.Subject).ToDictionary(fact => fact.Subject);
        var changes = new List<Change>();
        foreach (var fact in after.Facts.Value.DistinctBy(fact => fact.Subject))
        {
            if (!old.Remove(fact.Subject, out var was) || was.Value != fact.Value)
            {
                changes.Add(new Change(fact.Topic, fact.Subject, was?.Value, fact.Value, fact.File, fact.Line));
            }
        }

        changes.AddRange(before.Facts.Value.DistinctBy(fact => fact.Subject).Where(fact => old.ContainsKey(fact.Subject))
            .Select(fact => new Change(fact.Topic, fact.Subject, fact.Value, null, fact.File, fact.Line)));
        return changes;
    }

    public override string ToString() => (Before, After) switch
    {
        (null, _) => $"{Subject}: added, {After}",
        (_, null) => $"{Subject}: removed, was {Before}",
        _ => $"{Subject}: {Before} → {After}",
    };
}
