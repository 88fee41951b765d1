using IstPlatform.Reports.Documents;

namespace IstPlatform.Reports.Sections;

/// <summary>What qualifies all of an edition's numbers: missing work, doubtful input, and what the study declares.</summary>
public static class EditionNotes
{
    private const int MostTrialsNamed = 4;

    /// <summary>Goes at the top of everything that shows an edition's numbers.</summary>
    public static IEnumerable<Alert> Alerts(V1.Edition edition)
    {
        if (edition.Partial)
        {
            var covered = edition.Seal is { } seal
                ? $"They cover {seal.RunsCovered} of the study's {Wording.Count(seal.RunsRequired, "run")}"
                : "No run of this revision has ended";
            yield return new Alert("Partial results.", $"{covered}, so there is no overall advice.");
        }

        if (edition.NotReplayedHere)
        {
            yield return new Alert("Imported.", "These results have not yet been replayed on this server.");
        }

        if (Wording.IsSynthetic(edition))
        {
            yield return new Alert("Synthetic inputs.", string.Join(' ', Texts(edition, V1.NoteKind.Synthetic)));
        }

        foreach (var kind in edition.Warnings.GroupBy(warning => warning.Kind))
        {
            var (first, count) = (kind.First(), kind.Count());
            yield return new Alert(
                $"{Wording.Capital(kind.Key.Replace('_', ' '))}.",
                new Modelling.Fault(first.File, first.Line, first.Cause)
                + (first.Trials.Count > 0 ? $" (in {Wording.Some(first.Trials, MostTrialsNamed)})." : ".")
                + (count > 1 ? $" The table of warnings has {count - 1} more of this kind." : ""));
        }
    }

    /// <summary>The table of warnings, if there are any, then the study's notes by kind.</summary>
    internal static IEnumerable<Block> All(V1.Edition edition) =>
    [
        .. new Table("Warnings", "Warnings of input that is probably wrong", Table.Headed("Kind", "File", "Line", "Cause", "Trials"),
        [
            .. edition.Warnings.Select(each => new Cell[]
            {
                each.Kind, each.File, each.Line > 0 ? $"{each.Line}" : "", each.Cause, string.Join(", ", each.Trials),
            }),
        ]).UnlessEmpty(),
        .. edition.Notes.Select(note => note.Kind).Distinct().OrderBy(kind => kind == V1.NoteKind.Credit)
            .Select(kind => new Section("", Heading(kind), [new Bullets([.. Texts(edition, kind)])])),
    ];

    internal static string Heading(V1.NoteKind kind) => kind switch
    {
        V1.NoteKind.Assumption => "Assumptions",
        V1.NoteKind.Synthetic => "Synthetic inputs",
        V1.NoteKind.Skipped => "Trials not run",
        _ => Wording.Capital(Wording.Name(kind)),
    };

    private static IEnumerable<string> Texts(V1.Edition edition, V1.NoteKind kind) =>
        edition.Notes.Where(note => note.Kind == kind).Select(note => note.Text);
}
