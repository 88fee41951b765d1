using IstPlatform.Ledger.Reviews;
using IstPlatform.Reports;
using IstPlatform.Reports.Data;
using IstPlatform.Reports.Documents;
using IstPlatform.Reports.Files;
using IstPlatform.Reports.Sections;
using IstPlatform.Server.Access;
using IstPlatform.Server.Reports;
using Microsoft.AspNetCore.Http;

namespace IstPlatform.Server.Web;

/// <summary>One request for a page of a review: the report that it asks for, and the addresses that stay within that revision.</summary>
internal sealed class ReviewPageRequest(HttpContext context, Report report, bool pinned)
{
    private static readonly (string Title, string Path)[] Menu =
    [
        ("Advice", ""), ("Summary", "/summary"), ("Explorer", "/explorer"), ("Performance", "/performance"), ("Tables", "/tables"),
        ("Fits", "/fits"), ("Trials", "/trials"), ("History", "/history"), ("Downloads", "/downloads"),
    ];

    private static readonly (string Title, string Path)[] Tools =
    [
        ("Files", "/files"), ("Runs", "/runs"), ("Limits", "/limits"), ("Committee", "/committee"), ("People", "/people"),
        ("Verify and export", "/audit"),
    ];

    public Report Report => report;

    public ReportData Data => report.Data;

    public Review Review => report.Edition.Review;

    public int Revision => report.Edition.Revision.Number;

    public string Home => $"/reviews/{Review.Id}";

    private string Query => pinned ? $"?revision={Revision}" : "";

    public static async Task<ReviewPageRequest> OpenAsync(HttpContext context, ReviewAccess access, ReportCache cache)
    {
        var review = await access.GetAsync(context.Caller(), context.Route("review"), Role.Reader, context.RequestAborted);
        var asOf = context.Whole("revision") is { } revision ? new V1.AsOf { Revision = revision } : null;
        return new ReviewPageRequest(context, await cache.OpenAsync(review, asOf, context.RequestAborted), pinned: asOf is not null);
    }

    /// <summary>For a page whose address names a result or an operation, and not their review.</summary>
    public static async Task<ReviewPageRequest> OpenAsync(HttpContext context, ReviewAccess access, ReportCache cache,
        string id, int revision)
    {
        var review = await access.GetAsync(context.Caller(), id, Role.Reader, context.RequestAborted);
        var report = await cache.OpenAsync(review, new V1.AsOf { Revision = revision }, context.RequestAborted);
        return new ReviewPageRequest(context, report, pinned: revision < review.Revisions.Count);
    }

    /// <summary>What stands in place of a form that needs a higher role than the caller's; null if they have it.</summary>
    public async Task<Block?> UnlessAllowedAsync(ReviewAccess access, V1.Role needed) =>
        Roles.Lacking(await access.DescribeAsync(context.Caller(), Review, context.RequestAborted), needed);

    /// <summary>Likewise for a form that starts work, which is always on the latest revision.</summary>
    public async Task<Block?> UnlessOpenToWorkAsync(ReviewAccess access) => await UnlessAllowedAsync(access, V1.Role.Contributor)
        ?? (Revision == Review.Revisions.Count ? null : new Paragraph("Work can be started only on the latest revision."));

    /// <summary>Always within this revision, since later ones may have the same result.</summary>
    public string ResultAddress(string id) => $"{Site.ResultAddress(id)}?revision={Revision}";

    public string Address(string path) => $"{Home}{path}{Query}";

    /// <summary>Always of this revision, so that a file shows what the page did.</summary>
    public string FileAddress(string path) => $"{Home}/downloads/{path}?revision={Revision}";

    public string? TrialAddress(string name) =>
        Data.Listed.Trials.Any(trial => trial.Name == name) ? Address($"/trials/{Data.Slug(name)}") : null;

    public IEnumerable<Alert> StudyAlerts() => Warnings.Of(Data, Data.Trials, $"{Address("")}#{Outline.FailuresId}");

    /// <param name="current">The part of the menu that it belongs to.</param>
    /// <param name="trial">The trial whose figures it shows.</param>
    /// <param name="hasWarnings">Whether the blocks already hold the edition's warnings.</param>
    public Task SendAsync(string current, IEnumerable<Block> blocks, V1.Trial? trial = null, bool hasWarnings = false)
    {
        var page = Site.NewPage(context, Wording.Title(Data.Edition), Data.Edition) with
        {
            Menu = [.. Menu.Select(item => new Link(item.Title, Address(item.Path)))],
            Tools = [.. Tools.Select(item => new Link(item.Title, Address(item.Path)))],
            Current = current,
            Subject = trial?.Name ?? current,
        };
        var addresses = new Addresses
        {
            Result = ResultAddress,
            Trial = TrialAddress,
            Figure = name => $"{Home}/downloads/{ReportWriter.PathOf(name, trial is null ? null : Data.Slug(trial.Name))}",
            Query = $"?revision={Revision}",
            Variant = Data.StyleOf,
        };
        Block[] superseded = Revision == Review.Revisions.Count
            ? []
            : [new Alert("An earlier revision.", $"The review is now at revision {Review.Revisions.Count}.", new Link("Go to it", Home))];
        var alerts = hasWarnings ? [] : EditionNotes.Alerts(Data.Edition);
        return Site.SendAsync(context, page, [.. superseded, .. alerts, .. blocks], addresses);
    }
}
