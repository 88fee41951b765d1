using IstPlatform.Ledger.Reviews;
using IstPlatform.Reports;
using IstPlatform.Reports.Documents;
using IstPlatform.Server.Access;
using IstPlatform.Server.Runs;
using IstPlatform.Server.Web.Drafting;
using Microsoft.AspNetCore.Http;

namespace IstPlatform.Server.Web;

/// <summary>The reviews that a caller may read, and the progress of their work.</summary>
internal sealed class ListPages(ReviewAccess access, Operations operations, DraftStore drafts)
{
    private const int ReviewsOnAPage = 200;
    private const int MostOperations = 10;

    public async Task ReviewsAsync(HttpContext context)
    {
        var (caller, cancellation, query) = (context.Caller(), context.RequestAborted, context.Request.Query);
        var after = (Wording.Printable(query["after"].ToString()), Wording.Printable(query["id"].ToString()));
        var found = await access.ListAsync(caller, after, ReviewsOnAPage + 1, cancellation);
        var rows = new List<Cell[]>();
        foreach (var (_, id) in found.Take(ReviewsOnAPage))
        {
            rows.Add(Row(await access.SummariseAsync(caller, id, cancellation)));
        }

        List<Block> blocks =
        [
            await LiveProgressAsync(context, ""),
            rows.Count == 0
                ? new Paragraph("There is no review that you may read yet.")
                : new Table("Reviews", "", Table.Headed("Review", "Title", "Revision", "Results", "Seal", "Revised", "Owner"), rows)
                {
                    Stacks = true,
                },
        ];
        if (found.Count > ReviewsOnAPage && found[ReviewsOnAPage - 1] is var (name, last))
        {
            blocks.Add(new Links([new Link("More reviews", $"/?after={Uri.EscapeDataString(name)}&id={last}")]));
        }

        blocks.AddRange(DraftTable.Of(await drafts.ListAsync(caller, "")));
        blocks.Add(new Links([new Link("Start a review of your own", "/new")]));
        await Site.SendAsync(context, Site.NewPage(context, "Reviews"), blocks);
    }

    /// <summary>The part of a page that its script asks for again and again.</summary>
    public async Task ProgressAsync(HttpContext context)
    {
        var review = context.Route("review") is { Length: > 0 } name
            ? await access.IdOfAsync(context.Caller(), name, Role.Reader, context.RequestAborted)
            : "";
        await ProgressView.SendAsync(context,
            ProgressView.Of(await RecentAsync(context, review), context.Request.Query["seen"].ToString()));
    }

    /// <param name="review">An id, or empty for every review.</param>
    public async Task<Fragment> LiveProgressAsync(HttpContext context, string review)
    {
        var recent = await RecentAsync(context, review);
        var (path, seen) = (review.Length > 0 ? $"/reviews/{review}/progress" : "/progress", ProgressView.LastEnded(recent)?.Id ?? "");
        return ProgressView.Live($"{path}?seen={seen}", ProgressView.Of(recent, seen));
    }

    private static Cell[] Row(V1.Review review) =>
    [
        new Cell(review.Name) { Address = $"/reviews/{review.Id}" }, review.Title,
        review.Problem.Length > 0 ? new Cell("") : Cell.Of(review.Revision, 0),
        review.Seal switch
        {
            _ when review.Problem.Length > 0 => $"cannot be read: {review.Problem}",
            null => "none",
            var seal when seal.Revision != review.Revision => $"of revision {seal.Revision}",
            var seal when seal.RunsCovered < seal.RunsRequired => $"partial: {seal.RunsCovered} of {seal.RunsRequired} runs",
            _ => "complete",
        } + (review.NotReplayedHere ? "; imported, not yet replayed here" : ""),
        new Cell(review.Seal?.Code ?? "") { Code = true }, Wording.Time(review.UpdateTime), review.Owner,
    ];

    private async Task<List<V1.Operation>> RecentAsync(HttpContext context, string review)
    {
        var recent = new List<V1.Operation>();
        foreach (var each in await access.ListOperationsAsync(context.Caller(), review, "", MostOperations, context.RequestAborted))
        {
            recent.Add(await operations.DescribeAsync(each.Review, each.Id, withResponse: false, context.RequestAborted));
        }

        return recent;
    }
}
