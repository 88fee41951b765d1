using System.Text.Json.Nodes;
using IstPlatform.Client.V1;

namespace IstPlatform.Cli.Output;

/// <summary>What must be shown with every answer from a review: which revision it is, what it assumes, and its seal.</summary>
internal static class EditionView
{
    private static readonly (NoteKind Kind, string Heading)[] NoteHeadings =
    [
        (NoteKind.Assumption, "Assumptions"),
        (NoteKind.Synthetic, "Synthetic inputs"),
        (NoteKind.Unverified, "Unverified"),
        (NoteKind.Credit, "Credit"),
    ];

    public static void Title(this Printer output, Edition edition)
    {
        output.Heading(edition.Title.Length > 0 ? edition.Title : edition.Review);
        output.Paragraph(
            $"Review {edition.Review}, revision {edition.Revision}: {Words.Count(edition.Replicates, "replicate")}, seed {edition.Seed}.");
    }

    public static void Notes(this Printer output, IReadOnlyCollection<Note> notes)
    {
        foreach (var (kind, heading) in NoteHeadings)
        {
            output.List(heading, notes.Where(note => note.Kind == kind).Select(note => note.Text));
        }
    }

    public static void Seal(this Printer output, Edition edition)
    {
        output.Gap();
        if (edition.Partial)
        {
            output.Paragraph(Partial(edition));
        }

        output.Line(edition.Seal is { } seal ? $"Seal {seal.Code}" : "No run of this revision has ended, so it has no seal.");
    }

    /// <summary>CSV has no place for what qualifies its numbers, so that goes to standard error.</summary>
    public static void WarnBesideCsv(this Printer output, Edition edition)
    {
        if (output.Format != Format.Csv)
        {
            return;
        }

        if (edition.Partial)
        {
            Messages.Line(Partial(edition));
        }

        foreach (var note in edition.Notes.Where(note => note.Kind is NoteKind.Synthetic or NoteKind.Unverified))
        {
            Messages.Line($"{Words.Capital(Words.Name(note.Kind))}: {note.Text}");
        }
    }

    /// <summary>The edition's fields, then the answer's own.</summary>
    public static JsonObject ToJson(this Edition edition, params (string Name, object? Value)[] fields) => Json.Object(
    [
        ("review", edition.Review),
        ("review_id", edition.ReviewId),
        ("revision", edition.Revision),
        ("seal", edition.Seal?.Code),
        ("partial", edition.Partial),
        ("title", edition.Title),
        ("model", edition.Model),
        ("seed", edition.Seed),
        ("replicates", edition.Replicates),
        ("notes", edition.Notes),
        .. fields,
    ]);

    private static string Partial(Edition edition) =>
        "These results are partial"
        + (edition.Seal is { } seal ? $": they cover {seal.RunsCovered} of the study's {Words.Count(seal.RunsRequired, "run")}" : "")
        + ". They give no overall advice.";
}
