using Google.Protobuf.WellKnownTypes;
using IstPlatform.Reports;
using IstPlatform.Reports.Documents;

namespace IstPlatform.Server.Web.Drafting;

/// <summary>A caller's drafts, as the pages list them.</summary>
internal static class DraftTable
{
    /// <summary>Nothing where there are none.</summary>
    public static IEnumerable<Block> Of(IEnumerable<ListedDraft> drafts) =>
        new Table("Drafts", "Your drafts", Table.Headed("Draft", "Would be", "Edited"), [.. drafts.Select(Row)]) { Stacks = true }
            .UnlessEmpty();

    private static Cell[] Row(ListedDraft draft) =>
    [
        new Cell($"Draft of {draft.Label}") { Address = Draft.AddressOf(draft.Id) },
        draft.Review.Length > 0 ? "a revision" : "a new review", Wording.Time(draft.Edited.ToTimestamp()),
    ];
}
