using IstPlatform.Ledger.Reviews;
using IstPlatform.Ledger.Seals;
using IstPlatform.Server.Api;

namespace IstPlatform.Server.Results;

/// <summary>One revision's results as one seal has them. Everything read from it comes out the same for good.</summary>
/// <param name="Seal">Null where no run of the revision had ended.</param>
internal sealed record Edition(Review Review, Revision Revision, Seal? Seal, Manifest Manifest)
{
    /// <summary>The review was imported, and this server has not yet recomputed its results.</summary>
    public bool NotReplayedHere { get; init; }

    /// <summary>The review's acts whose subject is different, or gone, in this edition.</summary>
    public IReadOnlySet<RecordedAct> Lapsed { get; init; } = new HashSet<RecordedAct>();

    public V1.Act Describe(RecordedAct act) => Messages.Of(Review, act, Lapsed.Contains(act));

    public ResultId IdOf(Output output) => ResultId.Of(Review.Id, output.Key);

    public V1.Edition ToMessage() => new()
    {
        Review = Review.Name,
        ReviewId = Review.Id,
        Revision = Revision.Number,
        Seal = Messages.Of(Seal),
        Partial = Manifest.IsPartial,
        NotReplayedHere = NotReplayedHere,
        Title = Manifest.Title,
        Model = Manifest.Model,
        Seed = Manifest.Seed,
        Replicates = Manifest.Replicates,
        Notes = { Manifest.Notes.Select(note => new V1.Note { Kind = (V1.NoteKind)(note.Kind + 1), Text = note.Text }) },
        Warnings = { Manifest.AllWarnings().Select(WarningMessages.Of) },
    };
}
