using Google.Protobuf.WellKnownTypes;
using IstPlatform.Ledger.Reviews;
using IstPlatform.Reports;
using IstPlatform.Reports.Documents;
using IstPlatform.Server.Access;
using IstPlatform.Server.Api;
using IstPlatform.Server.Reports;
using IstPlatform.Server.Results;
using Microsoft.AspNetCore.Http;

namespace IstPlatform.Server.Web;

/// <summary>Who changed what and why, and what that did to the results.</summary>
internal sealed class HistoryPages(ReviewAccess access, ReportCache cache, Editions editions)
{
    private const int MostChangesListed = 10;

    public async Task HistoryAsync(HttpContext context)
    {
        var visit = await ReviewPageRequest.OpenAsync(context, access, cache);
        var latest = await editions.OpenAsync(visit.Review, null, context.RequestAborted);
        var revisions = Enumerable.Reverse(visit.Review.Revisions).Select(revision => Describe(visit, revision, latest));
        await visit.SendAsync("History",
            [new Section("history", "History", [.. CompareForm(visit, Math.Max(1, visit.Revision - 1)), .. revisions])]);
    }

    public async Task ChangesAsync(HttpContext context)
    {
        var visit = await ReviewPageRequest.OpenAsync(context, access, cache);
        var since = context.Whole("compare") ?? Math.Max(1, visit.Revision - 1);
        var changes = await cache.ChangesAsync(visit.Report, since, context.RequestAborted);
        var download = new Link("The whole report, with these changes", $"{visit.FileAddress(DownloadPages.Archive)}&compare={since}");
        await visit.SendAsync("History",
            [changes with { Blocks = [.. CompareForm(visit, since), .. changes.Blocks, new Links([download])] }]);
    }

    private static Block[] CompareForm(ReviewPageRequest visit, int since)
    {
        var last = visit.Review.Revisions.Count;
        var html = new Markup().Add($"<form action=\"{visit.Home}/changes\">");
        foreach (var (label, name, value) in new[] { ("From revision", "compare", since), ("to revision", "revision", visit.Revision) })
        {
            html.Add($"<label>{label} <input type=\"number\" name=\"{name}\" value=\"{value}\" min=\"1\" max=\"{last}\" required></label>");
        }

        return last > 1 ? [new Fragment(html.Add($"<button>Compare</button></form>"))] : [];
    }

    private static Section Describe(ReviewPageRequest visit, Revision revision, Edition latest)
    {
        var (number, review) = (revision.Number, visit.Review);
        var message = Messages.Of(review, revision);
        var seals = review.Seals.Where(seal => seal.Sealed.Revision == number)
            .Select(seal => (seal.Stamp, What: Describe(Messages.Of(seal)!)));
        var acts = review.Acts.Where(act => act.Act.Revision == number)
            .Select(act => (act.Stamp, What: Describe(latest.Describe(act))));
        var rows = seals.Concat(acts).OrderByDescending(each => each.Stamp.Version)
            .Select(each => new Cell[] { Wording.Time(each.Stamp.Time.ToTimestamp()), each.Stamp.By.Actor, each.What });
        var more = message.Changes.Count - MostChangesListed;
        return new Section($"revision-{number}", $"Revision {number}",
        [
            new Facts([("Author", message.Author), ("Recorded", Wording.Time(message.CreateTime)), ("Reason", message.Reason)]),
            new Bullets([.. message.Changes.Take(MostChangesListed).Select(change => change.Description), .. more > 0
                ? new[] { $"and {more} more" }
                : []]),
            .. new Table($"Seals and acts of revision {number}", "", Table.Headed("When", "Who", "What"), [.. rows])
            {
                Stacks = true,
            }.UnlessEmpty(),
            new Links(
            [
                new Link($"Results of revision {number}", $"{visit.Home}?revision={number}"),
                .. number > 1 ? new[] { new Link($"Changes since revision {number - 1}", $"{visit.Home}/changes?revision={number}") } : [],
            ]),
        ]);
    }

    private static string Describe(V1.Seal seal) =>
        $"Seal {seal.Code}, over {seal.RunsCovered} of {Wording.Count(seal.RunsRequired, "run")}";

    private static string Describe(V1.Act act) => $"{(act.Lapsed ? "Lapsed: " : "")}{act.Description}: {act.Reason}";
}
