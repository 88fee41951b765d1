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
        ("Advice", ""), ("Performance", "/performance"), ("Tables", "/tables"), ("Fits", "/fits"), ("Trials", "/trials"),
        ("History", "/history"), ("Downloads", "/downloads"),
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

    public string Address(string path) => $"{Home}{path}{Query}";

    /// <summary>Always of this revision, so that a file shows what the page did.</summary>
    public string FileAddress(string path) => $"{Home}/downloads/{path}?revision={Revision}";

    public string? TrialAddress(string name) => Data.Trials.Any(trial => trial.Name == name) ? Address($"/trials/{Data.Slug(name)}") : null;

    public IEnumerable<Alert> StudyAlerts() => Warnings.Of(Data, Data.Trials, $"{Address("")}#{Outline.FailuresId}");

    /// <param name="current">The part of the menu that it belongs to.</param>
    /// <param name="trial">The trial whose figures it shows.</param>
    public Task SendAsync(string current, IEnumerable<Block> blocks, V1.Trial? trial = null)
    {
        var page = Site.NewPage(context, Wording.Title(Data.Edition), Data.Edition) with
        {
            Menu = [.. Menu.Select(item => new Link(item.Title, Address(item.Path)))],
            Current = current,
            Subject = trial?.Name ?? current,
        };
        var addresses = new Addresses
        {
            Result = Site.ResultAddress,
            Trial = TrialAddress,
            Figure = name => $"{Home}/downloads/{ReportWriter.PathOf(name, trial is null ? null : Data.Slug(trial.Name))}",
            Query = $"?revision={Revision}",
            Variant = Data.StyleOf,
        };
        Block[] superseded = Revision == Review.Revisions.Count
            ? []
            : [new Alert("An earlier revision.", $"The review is now at revision {Review.Revisions.Count}.", new Link("Go to it", Home))];
        return Site.SendAsync(context, page, [.. superseded, .. Warnings.Of(Data.Edition), .. blocks], addresses);
    }
}
