using System.IO.Compression;
using IstPlatform.Reports.Documents;
using IstPlatform.Reports.Files;
using IstPlatform.Server.Access;
using IstPlatform.Server.Reports;
using Microsoft.AspNetCore.Http;

namespace IstPlatform.Server.Web;

/// <summary>The files that <c>ist report</c> writes, one by one or in an archive.</summary>
internal sealed class DownloadPages(ReviewAccess access, ReportCache cache, ReportFiles files)
{
    public const string Archive = "report.zip";

    private const string BriefArchive = "brief.zip";

    private static readonly (string Path, string Holds)[] Files =
    [
        (BriefArchive, "The report for readers, without the three longest CSV files and the files of each trial's plots"),
        (Archive, "Everything below, and each plot as SVG and PNG"),
        (ReportWriter.SummaryName, "The summary, which prints on two pages"),
        (ReportWriter.PageName, "The whole report as one page, which opens offline and prints"),
        (ReportWriter.WorkbookName, "The tables, as a workbook"),
        ("statistics.csv", "Every statistic of every trial, variant and scope"),
        ("verdicts.csv", "The verdicts and their margins"),
        ("trajectories.csv", "The yearly percentiles of the projections"),
        ("fitted.csv", "The yearly percentiles of the fits"),
        ("parameters.csv", "The percentiles of the fitted parameters"),
        ("notes.csv", "The study's assumptions and sources"),
    ];

    public async Task ListAsync(HttpContext context)
    {
        var visit = await ReviewPageRequest.OpenAsync(context, access, cache);
        var rows = Files.Where(file => visit.Data.Trials.Count > 0 || !ReportWriter.NeedsTrials(file.Path))
            .Select(file => new[] { new Cell(file.Path) { Address = visit.FileAddress(file.Path) }, file.Holds });
        await visit.SendAsync("Downloads",
            [new Section("downloads", "Downloads", [new Table("Downloads", "", Table.Headed("File", "Holds"), [.. rows])])]);
    }

    public async Task SendAsync(HttpContext context)
    {
        var (visit, path, cancellation) =
            (await ReviewPageRequest.OpenAsync(context, access, cache), context.Route("path"), context.RequestAborted);
        var changes = context.Whole("compare") is { } since ? await files.ChangesAsync(visit.Report, since, cancellation) : null;
        var stem = $"{FileNames.Safe(visit.Review.Name)}-r{visit.Revision}";
        if (path is not (Archive or BriefArchive))
        {
            await files.WriteAsync(visit.Report, changes, path, (_, bytes) => AttachAsync(bytes), cancellation);
            return;
        }

        using var packed = new MemoryStream();
        using (var archive = new ZipArchive(packed, ZipArchiveMode.Create, leaveOpen: true))
        {
            await files.WriteAsync(visit.Report, changes, null, (name, bytes) => PackAsync(archive, $"{stem}/{name}", bytes), cancellation,
                brief: path == BriefArchive);
        }

        await AttachAsync(packed.GetBuffer().AsMemory(0, (int)packed.Length));

        Task AttachAsync(ReadOnlyMemory<byte> bytes) => Site.AttachAsync(context, $"{stem}-{path.Replace('/', '-')}", TypeOf(path), bytes);
    }

    private static async Task PackAsync(ZipArchive archive, string name, byte[] bytes)
    {
        var level = Path.GetExtension(name) is ".png" or ".xlsx" ? CompressionLevel.NoCompression : CompressionLevel.Fastest;
        await using var entry = await archive.CreateEntry(name, level).OpenAsync();
        await entry.WriteAsync(bytes);
    }

    private static string TypeOf(string path) => Path.GetExtension(path) switch
    {
        ".html" => "text/html; charset=utf-8",
        ".csv" => "text/csv; charset=utf-8",
        ".svg" => "image/svg+xml",
        ".png" => "image/png",
        ".xlsx" => "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
        _ => "application/zip",
    };
}
