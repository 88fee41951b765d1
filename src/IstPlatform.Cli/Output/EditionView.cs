using System.Text.Json.Nodes;
using IstPlatform.Client.V1;

namespace IstPlatform.Cli.Output;

/// <summary>What must be shown with every answer from a review: which revision it is, what it assumes, and its seal.</summary>
internal static class EditionView
{
    private const string NotReplayed =
        "This review was imported, and has not yet been replayed here: `ist verify REVIEW --replay all` does that.";

    private static readonly (NoteKind Kind, string Heading)[] NoteHeadings =
    [
        (NoteKind.Assumption, "Assumptions"),
        (NoteKind.Synthetic, "Synthetic inputs"),
        (NoteKind.Unverified, "Unverified"),
        (NoteKind.Skipped, "Trials not run"),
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

    /// <summary>A line for each kind of note, but credits.</summary>
    public static void NotesBriefly(this Printer output, IReadOnlyCollection<Note> notes)
    {
        foreach (var (kind, heading) in NoteHeadings.Where(each => each.Kind != NoteKind.Credit))
        {
            if (notes.Where(note => note.Kind == kind).ToList() is [_, ..] same)
            {
                var text = string.Join(' ', same.Select(note => note.Text));
                output.Paragraph($"{heading}{(same.Count > 1 ? $" ({same.Count})" : "")}: {text}", mostLines: 1);
            }
        }
    }

    /// <summary>Ends an answer with the study's warnings and the seal.</summary>
    public static void Seal(this Printer output, Edition edition)
    {
        output.Warnings(edition.Warnings);
        output.SealAlone(edition);
    }

    /// <summary>For an answer that has shown the warnings in its own way.</summary>
    public static void SealAlone(this Printer output, Edition edition)
    {
        output.Gap();
        foreach (var caveat in Caveats(edition))
        {
            output.Paragraph(caveat);
        }

        output.Line(edition.Seal is { } seal ? $"Seal {seal.Code}" : "No run of this revision has ended, so it has no seal.");
    }

    /// <summary>CSV has no place for what qualifies its numbers, so that goes to standard error.</summary>
    public static void WarnBesideCsv(this Printer output, Edition edition)
    {
        if (output.Format == Format.Csv)
        {
            Warn(edition);
        }
    }

    /// <summary>Writes what qualifies an edition's numbers to standard error.</summary>
    public static void Warn(Edition edition)
    {
        WarningsView.Warn(edition.Warnings);
        foreach (var caveat in Caveats(edition))
        {
            Messages.Line(caveat);
        }

        foreach (var note in edition.Notes.Where(note => note.Kind is NoteKind.Synthetic or NoteKind.Unverified or NoteKind.Skipped))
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
        ("not_replayed_here", edition.NotReplayedHere),
        ("title", edition.Title),
        ("model", edition.Model),
        ("seed", edition.Seed),
        ("replicates", edition.Replicates),
        ("notes", edition.Notes),
        ("warnings", edition.Warnings),
        .. fields,
    ]);

    private static IEnumerable<string> Caveats(Edition edition)
    {
        if (edition.Partial)
        {
            yield return Partial(edition);
        }

        if (edition.NotReplayedHere)
        {
            yield return NotReplayed;
        }
    }

    private static string Partial(Edition edition) =>
        "These results are partial"
        + (edition.Seal is { } seal ? $": they cover {seal.RunsCovered} of the study's {Words.Count(seal.RunsRequired, "run")}" : "")
        + ". They give no overall advice.";
}
