using IstPlatform.Ledger.Reviews;
using IstPlatform.Modelling;
using IstPlatform.Reports.Documents;
using IstPlatform.Reports.Files;
using IstPlatform.Server.Access;
using IstPlatform.Server.Reports;
using IstPlatform.Server.Web.Drafting;
using Microsoft.AspNetCore.Http;

namespace IstPlatform.Server.Web;

/// <summary>The files of any revision, as they were submitted.</summary>
internal sealed class FilePages(ReviewAccess access, ReportCache cache, ReviewCatalog catalog, DraftStore drafts)
{
    private const string Title = "Files";

    public async Task ListAsync(HttpContext context)
    {
        var (visit, _, listing) = await OpenAsync(context);
        var (review, number) = (visit.Review, visit.Revision);
        var isLatest = number == review.Revisions.Count;
        await visit.SendAsync(Title,
        [
            new Section("files", $"Files of revision {number}",
            [
                listing.Index("Last changed", path => $"revision {LastChange(path)}"),
                new Links([new Link("All of them, as a zip file", $"{visit.Home}/files.zip?revision={number}")]),
                .. review.Revisions.Count > 1 ? new[] { RevisionForm(visit) } : [],
            ]),
            new Section("edit", "Change the study",
            [
                new Paragraph("Changes are made in a draft, which only you can see. Nothing is recorded until you run it."
                    + (isLatest ? "" : $" This draft would put revision {number}'s files in place of the latest ones.")),
                new Form(context, $"{visit.Home}/drafts") { IsBrief = true }.Hidden("revision", number)
                    .Hidden("base", review.Revisions.Count).Button(isLatest ? "Edit these files" : $"Start a draft from revision {number}"),
                .. DraftTable.Of(await drafts.ListAsync(context.Caller(), review.Id)),
            ]),
        ]);

        int LastChange(string path) => Enumerable.Range(1, number).Last(
            each => each == 1 || review.Revision(each - 1).PathsChangedIn(review.Revision(each).Recorded.Files).Contains(path));
    }

    public async Task ShowAsync(HttpContext context)
    {
        var ((visit, _, listing), file) = (await OpenAsync(context), context.Route("path"));
        var path = listing.Find(file);
        if (!await listing.TryDownloadAsync(context, path))
        {
            var links = new Links([new Link("All files", visit.Address("/files")), new Link("Download it", listing.DownloadOf(path))]);
            await visit.SendAsync(Title,
                [new Section("file", $"{path} in revision {visit.Revision}", [links, .. listing.Show(file, context.Whole("line") ?? 1)])]);
        }
    }

    public async Task PackAsync(HttpContext context)
    {
        var (visit, files, _) = await OpenAsync(context);
        var stem = $"{FileNames.Safe(visit.Review.Name)}-r{visit.Revision}";
        await Site.AttachAsync(context, $"{stem}-files.zip", "application/zip", StudyArchive.Pack(files, stem));
    }

    private static Fragment RevisionForm(ReviewPageRequest visit) => new(new Markup()
        .Add($"<form action=\"{visit.Home}/files\"><label>Revision <input type=\"number\" name=\"revision\" value=\"{visit.Revision}\" ")
        .Add($"min=\"1\" max=\"{visit.Review.Revisions.Count}\" required></label><button>Show its files</button></form>"));

    private async Task<(ReviewPageRequest Visit, StudyFiles Files, FileListing Listing)> OpenAsync(HttpContext context)
    {
        var visit = await ReviewPageRequest.OpenAsync(context, access, cache);
        var files = await catalog.FilesAsync(visit.Review.Id, visit.Report.Edition.Revision, context.RequestAborted);
        var warnings = visit.Data.Edition.Warnings.Select(Remark.Of);
        return (visit, files, new FileListing(files, [.. warnings], $"{visit.Home}/files", $"?revision={visit.Revision}"));
    }
}
