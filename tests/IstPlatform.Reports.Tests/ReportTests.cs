using System.Globalization;
using System.IO.Compression;
using System.Net;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using ClosedXML.Excel;
using Grpc.Core;
using static IstPlatform.Reports.Tests.ReportServer;

namespace IstPlatform.Reports.Tests;

public sealed class ReportTests(ReportServer server)
{
    private static readonly V1.AsOf First = new() { Revision = 1 };

    [Fact]
    public void It_has_the_workshops_plots_each_as_svg_and_png()
    {
        string[] plots =
        [
            "thresholds", "catch-depletion", "zeh", "Br03/thresholds", "Br03/panels", "Br03/population", "Br03/fit-abundance",
            "Br03/targets-abundance", "Br03/residuals-abundance", "Br03/targets-tags", "Br03/residuals-tags", "Br03/parameters",
            "Br09/residuals-survival_ratio",
        ];
        Assert.All(plots.SelectMany(plot => new[] { $"plots/{plot}.svg", $"plots/{plot}.png" }), path =>
            Assert.Contains(path, server.Plain.Keys));
        var titles = Labels(server.Plain["plots/Br03/panels.svg"]);
        Assert.All("abcdefgh", letter => Assert.Contains(titles, title => title.StartsWith($"({letter}) ", StringComparison.Ordinal)));
        Assert.Contains("Mature females (animals)", titles);
    }

    [Fact]
    public void The_workbook_sets_the_fits_side_by_side_and_lists_their_data()
    {
        using var book = new XLWorkbook(new MemoryStream(server.Plain["results.xlsx"]));
        var fits = book.Worksheets.Where(sheet => sheet.Name.StartsWith("Fits", StringComparison.Ordinal))
            .SelectMany(sheet => sheet.RowsUsed());
        var estimate = book.Worksheet("Residuals").RowsUsed()
            .Single(row => row.Cells(1, 3).Select(cell => cell.GetString()).SequenceEqual(["Br03", "abundance", "1W"]));

        // The trial's fits, how many converged, and its free parameters.
        var row = fits.Single(each => each.Cell(1).GetString() == "Br03");
        Assert.Equal((Replicates, Replicates, 4), (row.Cell(2).GetValue<int>(), row.Cell(3).GetValue<int>(), row.Cell(5).GetValue<int>()));
        Assert.Equal(("1995", 8152), (estimate.Cell(4).GetString(), estimate.Cell(5).GetValue<int>()));
    }

    [Fact]
    public async Task The_api_the_csv_the_workbook_the_page_and_the_trajectories_agree()
    {
        var results = await server.Client.ListAllResultsAsync(new() { Review = "plain", AsOf = First }, Stop);
        var rows = CsvTable.Rows(server.Plain["statistics.csv"]).ToDictionary(row => (row["trial"], row["variant"], row["id"]));
        var lastYears = CsvTable.Rows(server.Plain["trajectories.csv"]).Where(row => row["trajectory"] == "mature_females")
            .GroupBy(row => (row["trial"], row["variant"], row["scope"])).ToDictionary(years => years.Key, years => years.Last());
        using var book = new XLWorkbook(new MemoryStream(server.Plain["results.xlsx"]));
        var cells = book.Worksheet("All statistics").RowsUsed().Where(row => row.RowNumber() > 4)
            .ToDictionary(row => (row.Cell(1).GetText(), row.Cell(2).GetText(), row.Cell(8).GetText()), row => row.Cell(6));
        var page = Encoding.UTF8.GetString(server.Plain["index.html"]);

        Assert.Equal(results.Runs.Sum(run => run.Results.Count), rows.Count);
        Assert.Equal(2 * 3 * 2, lastYears.Count);
        Assert.Equal(lastYears.Count, rows.Values.Count(row => row["statistic"] == "final_size"));
        foreach (var run in results.Runs)
        {
            foreach (var result in run.Results.Where(each => each.ReplicatesUsed > 0))
            {
                var (key, median) = ((run.Trial, run.Variant, result.Id), result.Median.Value);
                Assert.Equal((result.P05.Value, median), (Number(rows[key]["p05"]), Number(rows[key]["median"])));
                Assert.Equal(median, cells[key].GetDouble(), 1e-13 * Math.Abs(median));
                if (result.Statistic == "final_size")
                {
                    Assert.Equal(median, Number(lastYears[(run.Trial, run.Variant, result.Scope)]["median"]), 1e-6 * median);
                    Assert.Contains(FormattableString.Invariant($"title=\"{result.Id}\">{median:N0}<"), page, StringComparison.Ordinal);
                }
            }
        }
    }

    [Fact]
    public async Task Every_file_and_sheet_names_its_review_revision_and_seal()
    {
        var seal = (await server.Client.ListAllResultsAsync(new() { Review = "plain", AsOf = First }, Stop)).Edition.Seal.Code;
        var stamp = $"Review plain, revision 1, seal {seal}";
        using var book = new XLWorkbook(new MemoryStream(server.Plain["results.xlsx"]));

        Assert.All(book.Worksheets, sheet => Assert.Equal(stamp, sheet.Cell(2, 1).GetText()));
        Assert.All(Files(server.Plain, ".svg", ".html"), file =>
            Assert.Contains(stamp, Encoding.UTF8.GetString(file), StringComparison.Ordinal));
        Assert.All(Files(server.Plain, ".csv").SelectMany(CsvTable.Rows), row =>
            Assert.Equal(("plain", "1", seal), (row["review"], row["revision"], row["seal"])));
    }

    [Fact]
    public void Dropped_fits_and_assumptions_are_shown_and_the_advice_comes_first()
    {
        var page = Encoding.UTF8.GetString(server.Plain["index.html"]);
        var beforeAdvice = page[..page.IndexOf("<section", StringComparison.Ordinal)];

        Assert.Contains($"{Replicates} of {2 * Replicates} fits left out, in Br09.", beforeAdvice, StringComparison.Ordinal);
        Assert.StartsWith("<section id=\"advice\">", page[beforeAdvice.Length..], StringComparison.Ordinal);
        Assert.Contains("Limits are set in five-year blocks", page, StringComparison.Ordinal);
        Assert.Equal([$"{Replicates}"], CsvTable.Rows(server.Plain["parameters.csv"]).Select(row => row["fits_used"]).Distinct());
    }

    [Fact]
    public async Task A_correction_shows_everywhere_and_the_old_revision_prints_as_it_did()
    {
        var fewer = Request("plain", replicates: 3);
        await server.RunAsync(fewer);
        var own = await server.RenderAsync(new() { Review = "plain", Path = "trajectories.csv" });
        Assert.Equal(["3"], CsvTable.Rows(own["trajectories.csv"]).Select(row => row["replicates_used"]).Distinct());

        var corrected = Request("plain", edit: text => text.Replace("mortality: 0.08", "mortality: 0.05", StringComparison.Ordinal));
        corrected.Trials.Add("Br03");
        await server.RunAsync(corrected);
        var page = await server.TextAsync(new() { Review = "plain", CompareRevision = 1, Path = "index.html" });
        var plot = await server.RenderAsync(new() { Review = "plain", Path = "plots/Br03/population.svg" });

        Assert.Contains("Changes since revision 1", page, StringComparison.Ordinal);
        Assert.Matches("mortality[^\n]*>0.08<[^\n]*>0.05<", page);
        Assert.Contains("Partial results.", page, StringComparison.Ordinal);
        Assert.DoesNotContain("id=\"trial-Br09\"", page, StringComparison.Ordinal);
        Assert.NotEqual(Paths(server.Plain["plots/Br03/population.svg"]), Paths(Assert.Single(plot).Value));
        foreach (var path in new[] { "index.html", "trajectories.csv", "plots/Br03/panels.png" })
        {
            Assert.Equal(server.Plain[path], (await server.RenderAsync(new() { Review = "plain", AsOf = First, Path = path }))[path]);
        }

        static string Paths(byte[] svg) => string.Concat(XDocument.Load(new MemoryStream(svg)).Descendants().Attributes("d"));
    }

    [Fact]
    public async Task A_report_is_brief_only_where_that_is_asked_for_and_the_rest_comes_on_request()
    {
        var declared = Request("brief", replicates: 1, text => text.Replace("variant: V2}", "variant: V2, brief: true}"));
        declared.Trials.Add("Br03");
        declared.Variants.Add("V0");
        await server.RunAsync(declared);

        var brief = await server.RenderAsync(new() { Review = "brief", Extent = V1.ReportExtent.AsDeclared });
        var whole = await server.RenderAsync(new() { Review = "brief" });
        var one = await server.RenderAsync(new() { Review = "brief", Extent = V1.ReportExtent.Brief, Path = "fitted.csv" });
        var undeclared = await server.TextAsync(
            new() { Review = "plain", AsOf = First, Extent = V1.ReportExtent.AsDeclared, Path = "index.html" });

        Assert.Equal(
            ["fitted.csv", "plots/Br03", "statistics.csv", "trajectories.csv"],
            whole.Keys.Except(brief.Keys).Select(path => string.Join('/', path.Split('/').Take(2))).Distinct().Order());
        Assert.Equal(whole["fitted.csv"], one["fitted.csv"]);
        Assert.Equal(Encoding.UTF8.GetString(server.Plain["index.html"]), undeclared);
    }

    [Fact]
    public async Task Hostile_names_stay_text_in_every_file_of_the_download()
    {
        using var http = Http(server.Token);
        using var archive = new ZipArchive(new MemoryStream(await http.GetByteArrayAsync("/reviews/hostile/downloads/report.zip", Stop)));
        Assert.All(archive.Entries, entry => Assert.Matches(@"^hostile-r1(/[A-Za-z0-9_][A-Za-z0-9_.-]*){1,3}$", entry.FullName));
        var files = archive.Entries.ToDictionary(entry => entry.FullName["hostile-r1/".Length..], Read);

        Assert.All(Files(files, ".html"), page => Assert.DoesNotMatch("<(script|img)", Encoding.UTF8.GetString(page)
            .Replace($"<script>{Asset.FontScript}", "").Replace($"<script type=\"module\">{Asset.ExplorerScript}", "")));
        Assert.All(Files(files, ".svg"), svg => Assert.DoesNotContain(
            XDocument.Load(new MemoryStream(svg)).Descendants(), element => element.Name.LocalName is "script" or "img" or "b"));
        Assert.Contains(Formula, Labels(files["plots/thresholds.svg"]));
        Assert.Contains(Labels(files["plots/thresholds.svg"]), label => label.EndsWith("Synthetic inputs.", StringComparison.Ordinal));

        var rows = CsvTable.Rows(files["statistics.csv"]);
        Assert.Equal(["V0", $"'{Formula}", Markup], rows.Select(row => row["variant"]).Distinct());
        Assert.All(rows, row => Assert.Equal((Climb, "TRUE"), (row["trial"], row["synthetic"])));

        using var book = new XLWorkbook(new MemoryStream(files["results.xlsx"]));
        var cells = book.Worksheets.SelectMany(sheet => sheet.CellsUsed()).ToList();
        Assert.DoesNotContain(cells, cell => cell.HasFormula);
        Assert.Contains(cells, cell => cell.Value.IsText && cell.GetText() == Formula);

        static byte[] Read(ZipArchiveEntry entry)
        {
            using var stream = entry.Open();
            var bytes = new byte[entry.Length];
            stream.ReadExactly(bytes);
            return bytes;
        }
    }

    [Fact]
    public async Task What_does_not_exist_or_may_not_be_read_is_not_found()
    {
        V1.RenderReportRequest[] requests =
        [
            new() { Review = "absent" }, new() { Review = "plain", CompareRevision = 99 },
            new() { Review = "plain", Path = "plots/absent.svg" },
        ];
        foreach (var request in requests)
        {
            Assert.Equal(StatusCode.NotFound, (await Assert.ThrowsAsync<RpcException>(() => server.RenderAsync(request))).StatusCode);
        }

        using var owner = Http(server.Token);
        using var stranger = Http(await server.NewTokenAsync("stranger"));
        var number = Regex.Match(await owner.GetStringAsync("/reviews/plain?revision=1", Stop), "/results/[0-9a-z-]+").Value;
        string[] pages =
            ["", "/performance", "/tables", "/trials", "/trials/Br03", "/history", "/changes", "/downloads",
                "/downloads/notes.csv", "/progress"];
        foreach (var page in pages.Select(page => $"/reviews/plain{page}?revision=1").Append(number))
        {
            Assert.Equal((page, HttpStatusCode.OK), (page, (await owner.GetAsync(page, Stop)).StatusCode));
            Assert.Equal((page, HttpStatusCode.NotFound), (page, (await stranger.GetAsync(page, Stop)).StatusCode));
        }

        Assert.DoesNotContain("plain", await stranger.GetStringAsync("/", Stop), StringComparison.Ordinal);
        Assert.Equal(HttpStatusCode.BadRequest, (await owner.GetAsync("/reviews/plain?revision=one", Stop)).StatusCode);
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static IEnumerable<byte[]> Files(Dictionary<string, byte[]> files, params string[] extensions) =>
        files.Where(file => extensions.Contains(Path.GetExtension(file.Key))).Select(file => file.Value);

    private static List<string> Labels(byte[] svg) =>
        [.. XDocument.Load(new MemoryStream(svg)).Descendants().Where(each => each.Name.LocalName == "text").Select(each => each.Value)];

    private HttpClient Http(string token) => new(new SocketsHttpHandler { UseProxy = false })
    {
        BaseAddress = server.Server.HttpAddress,
        DefaultRequestHeaders = { Authorization = new("Bearer", token) },
    };
}
