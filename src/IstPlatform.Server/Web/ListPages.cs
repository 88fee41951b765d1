using System.Text;
using IstPlatform.Ledger.Reviews;
using IstPlatform.Reports;
using IstPlatform.Reports.Documents;
using IstPlatform.Server.Access;
using IstPlatform.Server.Runs;
using Microsoft.AspNetCore.Http;

namespace IstPlatform.Server.Web;

/// <summary>The reviews that a caller may read, and the progress of their work.</summary>
internal sealed class ListPages(ReviewAccess access, Operations operations)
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
                ? new Paragraph("There is no review that you may read. The command ist run STUDY records one.")
                : new Table("Reviews", "", Table.Headed("Review", "Title", "Revision", "Results", "Seal", "Revised", "Owner"), rows)
                {
                    Stacks = true,
                },
        ];
        if (found.Count > ReviewsOnAPage && found[ReviewsOnAPage - 1] is var (name, last))
        {
            blocks.Add(new Links([new Link("More reviews", $"/?after={Uri.EscapeDataString(name)}&id={last}")]));
        }

        await Site.SendAsync(context, Site.NewPage(context, "Reviews"), blocks);
    }

    /// <summary>The part of a page that its script asks for again and again.</summary>
    public async Task ProgressAsync(HttpContext context)
    {
        var review = context.Route("review") is { Length: > 0 } name
            ? await access.IdOfAsync(context.Caller(), name, Role.Reader, context.RequestAborted)
            : "";
        var html = Progress(await RecentAsync(context, review), context.Request.Query["seen"].ToString());
        await Site.SendAsync(context, "text/html; charset=utf-8", Encoding.UTF8.GetBytes(html.ToString()));
    }

    /// <param name="review">An id, or empty for every review.</param>
    public async Task<Fragment> LiveProgressAsync(HttpContext context, string review)
    {
        var recent = await RecentAsync(context, review);
        var (path, seen) = (review.Length > 0 ? $"/reviews/{review}/progress" : "/progress", LastEnded(recent)?.Id ?? "");
        return new Fragment(new Markup().Add($"<div data-live=\"{path}?seen={seen}\">").Add(Progress(recent, seen)).Add($"</div>"));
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

    private static V1.Operation? LastEnded(List<V1.Operation> recent) => recent.Where(each => each.Done).MaxBy(each => each.EndTime);

    /// <param name="seen">The operation that had ended last when the page was made.</param>
    private static Markup Progress(List<V1.Operation> recent, string seen)
    {
        var html = new Markup();
        foreach (var running in recent.Where(each => !each.Done))
        {
            var progress = running.Progress ?? new V1.Progress();
            html.Add($"<p class=\"outcome\"><progress value=\"{progress.Fraction:0.000}\" aria-label=\"{Subject(running)}\"></progress> ");
            html.Add($"<strong>{Subject(running)}</strong>: {Share(progress.FitsDone, progress.FitsTotal, "fit")}, ");
            html.Add($"{Share(progress.ProjectionsDone, progress.ProjectionsTotal, "projection")}{TimeLeft(progress)}.</p>");
        }

        if (LastEnded(recent) is { } ended && ended.Id != seen)
        {
            html.Add($"<p class=\"outcome\" role=\"status\"><strong>{Subject(ended)}</strong>: {Wording.Name(ended.State)}. ");
            html.Add($"<a href=\"/reviews/{ended.ReviewId}\">Show its results</a></p>");
        }

        return html;
    }

    private static string Subject(V1.Operation operation) =>
        $"{Wording.Capital(Wording.Name(operation.Kind))} of {operation.Review}, revision {operation.Revision}";

    private static string Share(long done, long total, string noun) => $"{Wording.Number(done, 0)} of {Wording.Count(total, noun)}";

    private static string TimeLeft(V1.Progress progress) => progress.TimeLeft?.Seconds switch
    {
        null => "",
        < 90 and var seconds => $", about {seconds + 1} s left",
        var seconds => $", about {(seconds + 30) / 60} min left",
    };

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
