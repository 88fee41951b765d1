using Google.Protobuf.WellKnownTypes;
using IstPlatform.Ledger.Planning;
using IstPlatform.Ledger.Reviews;
using IstPlatform.Reports;
using IstPlatform.Reports.Documents;
using IstPlatform.Reports.Sections;
using IstPlatform.Server.Access;
using IstPlatform.Server.Reports;
using IstPlatform.Server.Reviews;
using Microsoft.AspNetCore.Http;

namespace IstPlatform.Server.Web;

/// <summary>Who changed what and why, and what that did to the results.</summary>
internal sealed class HistoryPages(ReviewAccess access, ReportCache cache, ReportComparisons comparisons, ReviewApi reviews)
{
    private const int MostChangesListed = 10;

    public async Task HistoryAsync(HttpContext context)
    {
        var visit = await ReviewPageRequest.OpenAsync(context, access, cache);
        var (log, request) = (new List<V1.LogEntry>(), new V1.ListLogEntriesRequest { Review = visit.Review.Id, PageSize = 1000 });
        do
        {
            var page = await reviews.ListLogEntries(request, PageCall.ToRead(context));
            log.AddRange(page.Entries);
            request.PageToken = page.NextPageToken;
        }
        while (request.PageToken.Length > 0);

        var entries = log.ToLookup(entry => entry.Revision);
        var revisions = log.Where(entry => entry.Revised is not null)
            .Select(entry => Describe(visit, entry.Revised, entries[entry.Revision]));
        await visit.SendAsync("History",
            [new Section("history", "History", [.. CompareForm(visit, Math.Max(1, visit.Revision - 1)), .. revisions])]);
    }

    public async Task ChangesAsync(HttpContext context)
    {
        var visit = await ReviewPageRequest.OpenAsync(context, access, cache);
        var since = context.Whole("compare") ?? Math.Max(1, visit.Revision - 1);
        var (diff, differing) = await comparisons.SinceAsync(visit.Report, since, context.RequestAborted);
        var address = $"{visit.Home}/changes?compare={since}&revision={visit.Revision}";
        if (context.Request.Query["trial"] is [{ } trial])
        {
            Workload.RequireKnown("trial", [trial], visit.Data.Listed.Trials.Select(each => each.Name));
            var values = Changes.Values(visit.Data, "Differing results", "", differing.FindAll(each => each.Trial == trial));
            await visit.SendAsync("History",
            [
                new Section("differing", $"Results of {trial} that differ from revision {since}",
                    [new Links([new Link("All changes", address)]), values.Rows.Count > 0 ? values : new Paragraph("None differs.")]),
            ]);
            return;
        }

        var changes = Changes.Of(visit.Data, diff, differing, name => $"{address}&trial={Uri.EscapeDataString(name)}");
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

    private static Section Describe(ReviewPageRequest visit, V1.Revision revision, IEnumerable<V1.LogEntry> entries)
    {
        var number = revision.Number;
        var stopped =
            from each in visit.Review.Operations.Values
            where each.Started.Revision == number && each.Ended is { Outcome: not Outcome.Succeeded }
            let what = new Cell($"{each.Started.Kind} {Wording.Name(each.Ended!.Outcome)}")
            let linked = what with { Address = $"/operations/{each.Started.Operation}" }
            select (CreateTime: each.EndTime!.Value.ToTimestamp(), Author: each.Stamp.By.Actor, What: linked);
        var rows = entries.Where(entry => entry.Revised is null).Select(entry => (entry.CreateTime, entry.Author, What: Describe(entry)))
            .Concat(stopped).OrderByDescending(each => each.CreateTime)
            .Select(each => new[] { Wording.Time(each.CreateTime), each.Author, each.What });
        return new Section($"revision-{number}", $"Revision {number}",
        [
            new Facts([("Author", revision.Author), ("Recorded", Wording.Time(revision.CreateTime)), ("Reason", revision.Reason)]),
            RevisionList.Changes(revision, MostChangesListed),
            .. new Table($"Seals and acts of revision {number}", "", Table.Headed("When", "Who", "What"), [.. rows])
            {
                Stacks = true,
            }.UnlessEmpty(),
            new Links(
            [
                new Link($"Results of revision {number}", $"{visit.Home}?revision={number}"),
                new Link($"Files of revision {number}", $"{visit.Home}/files?revision={number}"),
                .. number > 1 ? new[] { new Link($"Changes since revision {number - 1}", $"{visit.Home}/changes?revision={number}") } : [],
            ]),
        ]);
    }

    private static Cell Describe(V1.LogEntry entry) => entry switch
    {
        { Act: { } act } => $"{(act.Lapsed ? "Lapsed: " : "")}{act.Description}: {act.Reason}",
        { Limits: { } limits } => new Cell($"Set real limits under {limits.Variant} from {limits.FirstYear}, with seal {entry.Sealed.Code}")
        {
            Address = $"{Site.ResultAddress(limits.Id)}?revision={entry.Revision}",
        },
        _ => $"Seal {entry.Sealed.Code}, over {entry.Sealed.RunsCovered} of {Wording.Count(entry.Sealed.RunsRequired, "run")}",
    };
}
