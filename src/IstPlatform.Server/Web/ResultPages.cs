using IstPlatform.Ledger.Reviews;
using IstPlatform.Reports;
using IstPlatform.Reports.Documents;
using IstPlatform.Reports.Sections;
using IstPlatform.Server.Access;
using IstPlatform.Server.Audit;
using IstPlatform.Server.Reports;
using Microsoft.AspNetCore.Http;

namespace IstPlatform.Server.Web;

/// <summary>The page behind every number: its lineage, and its replay.</summary>
internal sealed class ResultPages(ReviewAccess access, ReportCache cache, Auditor auditor)
{
    public Task ExplainAsync(HttpContext context) => ShowAsync(context, null);

    public async Task ReplayAsync(HttpContext context) =>
        await ShowAsync(context, await auditor.ReplayAsync(context.Caller(), context.Route("id"), workers: 0, context.RequestAborted));

    private static Block Outcome(V1.Replay replay) => replay.Identical
        ? new Fragment(new Markup()
            .Add($"<p class=\"outcome\" role=\"status\"><strong>Identical.</strong> {Wording.Capital(replay.Description)}</p>"))
        : new Alert(replay.CouldNotRun ? "Could not be replayed." : "Not identical.", Wording.Capital(replay.Description));

    private static Fragment ReplayForm(HttpContext context, string id) => new(new Markup()
        .Add($"<form method=\"post\" action=\"{Site.ResultAddress(id)}/replay#replay\" data-busy=\"Recomputing…\">")
        .Add(Site.ForgeryField(context)).Add($"<button>Replay this result</button><span role=\"status\"></span></form>"));

    private static Fragment ReplicateForm(string id, int replicate) => new(new Markup()
        .Add($"<form action=\"{Site.ResultAddress(id)}#replicate\"><label>Replicate ")
        .Add($"<input type=\"number\" name=\"replicate\" min=\"1\" value=\"{replicate}\" required></label>")
        .Add($"<button>Show its years</button></form>"));

    private async Task ShowAsync(HttpContext context, V1.Replay? replay)
    {
        var (caller, cancellation, replicate) = (context.Caller(), context.RequestAborted, context.Whole("replicate"));
        var explained = await auditor.ExplainAsync(caller, context.Route("id"), replicate ?? 0, cancellation);
        var review = await access.GetAsync(caller, explained.Edition.ReviewId, Role.Reader, cancellation);
        var report = await cache.OpenAsync(review, new V1.AsOf { Revision = explained.Edition.Revision }, cancellation);
        var data = report.Data;
        Block[] replaying =
        [
            replay is null
                ? new Paragraph("A replay recomputes it from the submitted files alone, with no stored result, and compares every bit.")
                : Outcome(replay),
            .. replay?.Engine is { Trust: V1.EngineTrust.ThisBuild } own ? new[] { new Paragraph($"{own.Description}.") } : [],
            ReplayForm(context, explained.Id),
        ];
        Block[] tracing = explained is { Result: null, Run: null }
            ? []
            : [ReplicateForm(explained.Id, replicate ?? 1), .. ResultStory.Replicate(data, explained)];
        await new ReviewPageRequest(context, report, pinned: explained.Edition.Revision < review.Revisions.Count)
            .SendAsync($"Result {explained.Id}",
        [
            new Section("result", ResultStory.Title(data, explained), [.. ResultStory.Subject(data, explained)]),
            new Section("replay", "Replay", replaying),
            new Section("lineage", "Lineage", [.. ResultStory.Steps(explained)]),
            .. new Section("replicate", "One replicate", tracing).UnlessEmpty(),
        ]);
    }
}
