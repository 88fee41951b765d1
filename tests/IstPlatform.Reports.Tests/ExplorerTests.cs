using System.Globalization;
using System.Text;
using Microsoft.Playwright;
using static IstPlatform.Reports.Tests.ReportServer;

namespace IstPlatform.Reports.Tests;

[Trait("Tier", "Long")]
public sealed class ExplorerTests(ReportServer server, Chromium chromium) : IClassFixture<Chromium>
{
    private const string Exploration = "Exploration, not advice";
    private const string Performance = "[aria-label='Performance of the variants']";

    private static readonly string[] Points = ["p05", "median", "p95", "mean"];
    private static readonly string[] Pooled = ["T1-D1", "T1-R1", "T1-S1"];

    [Fact]
    public async Task With_the_studys_weights_it_has_the_numbers_and_the_links_of_the_advice()
    {
        var page = await chromium.SignInAsync(server);
        await page.GotoAsync(Address("plain?revision=1"));
        var advice = page.Locator("#advice table").First.Locator("tr:has(th:text-is('V2')) td a");
        var (range, middle) = (await advice.AllInnerTextsAsync(), await advice.Nth(1).GetAttributeAsync("href"));

        await page.GetByRole(AriaRole.Link, new() { Name = "Explorer" }).PressAsync("Enter");
        await SettledAsync(page);

        var cell = page.Locator($"{Performance} tr:has(th:text-is('V2')) td").First;
        Assert.StartsWith($"{range[1]} {range[0]} to {range[2]}", await cell.TextContentAsync(), StringComparison.Ordinal);
        Assert.StartsWith(middle, await cell.Locator("a").GetAttributeAsync("href"), StringComparison.Ordinal);
        Assert.DoesNotContain(Exploration, await page.InnerTextAsync(".explorer"), StringComparison.Ordinal);
    }

    /// <summary>The first revision has no reference set, so the browser pools. The second declares one, so the platform does.</summary>
    [Fact]
    public async Task It_pools_replicates_as_a_reference_set_with_those_weights_does()
    {
        await RunSingleStockAsync("");
        await RunSingleStockAsync("reference_sets: {base: {trials: {T1-D1: 3, T1-R1: 1, T1-S1: 0.5}}}");
        var listed = await server.Client.ListAllResultsAsync(new() { Review = "pooled" }, Stop);
        string[] statistics = ["mean_catch", "final_depletion", "lowest_depletion"];
        var columns = string.Concat(statistics.SelectMany(_ => Points, (statistic, point) => $"&column={statistic}:{point}"));
        var page = await chromium.SignInAsync(server);

        await OpenAsync(page, $"pooled/explorer?revision=1&by=pooled&others=0&weight=T1-D1:6&weight=T1-R1:2&weight=T1-S1:1{columns}");
        var pooled = await DownloadAsync(page);
        await OpenAsync(page, $"pooled/explorer?revision=2{columns}");
        var own = await DownloadAsync(page);

        Assert.Equal(12, pooled.Count);
        foreach (var (explored, declared) in pooled.Zip(own))
        {
            var result = Result("base", explored["statistic"]);
            double[] points = [result.P05.Value, result.Median.Value, result.P95.Value, result.Mean];
            var expected = points[Points.IndexOf(explored["point"])];
            Assert.Equal(expected, Number(explored["value"]), 2e-7 * expected);
            Assert.Equal(("", "TRUE"), (explored["id"], explored["exploration"]));
            Assert.Equal((expected, result.Id, "FALSE"), (Number(declared["value"]), declared["id"], declared["exploration"]));
        }

        // Of three trials, one that outweighs the two others is the middle one. With equal weights the second is.
        var catches = Pooled.Select(trial => (Trial: trial, Result: Result(trial, "mean_catch")))
            .OrderBy(each => each.Result.Median.Value).ToList();
        var equal = string.Concat(Pooled.Select(trial => $"&weight={trial}:1"));
        foreach (var (query, place) in new[] { ("", 1), ($"&weight={catches[2].Trial}:2.1", 2), ("&by=worst", 0) })
        {
            await OpenAsync(page, $"pooled/explorer?revision=1&column=mean_catch:median&others=0{equal}{query}");
            Assert.Equal(catches[place].Result.Id, Assert.Single(await DownloadAsync(page))["id"]);
        }

        V1.Result Result(string trial, string statistic) =>
            listed.Runs.Single(run => run.Trial == trial).Results.First(each => each.Statistic == statistic);
    }

    [Fact]
    public async Task A_view_that_is_chosen_by_keyboard_is_marked_has_an_address_and_is_undone_by_Back()
    {
        var page = await chromium.SignInAsync(server);
        await OpenAsync(page, "plain/explorer?revision=1");
        var first = await ViewsAsync(page);

        await page.GetByRole(AriaRole.Checkbox, new() { Name = "V1" }).PressAsync("Space");
        await page.GetByLabel("Up: point").PressAsync("ArrowDown");
        await page.GetByLabel("Trajectory", new() { Exact = true }).PressAsync("ArrowDown");
        await SettledAsync(page);
        Assert.DoesNotContain(Exploration, await page.InnerTextAsync(".explorer"), StringComparison.Ordinal);
        await page.GetByLabel("Weight of Br09").PressAsync("ArrowUp");
        await page.Keyboard.PressAsync("ArrowUp");
        var changed = await ViewsAsync(page);

        Assert.StartsWith($"{Exploration}. Changed weights: Br09 has 3.", await page.InnerTextAsync(".explorer [role=status]"));
        Assert.Equal(4, await page.Locator(".explorer .views").GetByText(Exploration).CountAsync());
        Assert.Equal(["V0", "V2"], await page.Locator($"{Performance} tbody th").AllTextContentsAsync());
        await page.ReloadAsync();
        Assert.Equal(changed, await ViewsAsync(page));
        for (var step = 0; step < 4; step++)
        {
            await page.GoBackAsync();
        }

        Assert.Equal(first, await ViewsAsync(page));
    }

    [Fact]
    public async Task Every_mark_leads_to_a_lineage_and_one_trials_trajectory_is_its_own()
    {
        var page = await chromium.SignInAsync(server);
        await OpenAsync(page, "plain/explorer?revision=1&others=0&weight=Br03:1&series=mature_females&within=1");
        var medians = CsvTable.Rows(server.Plain["trajectories.csv"])
            .Where(row => (row["trial"], row["variant"], row["trajectory"], row["scope"]) == ("Br03", "V2", "mature_females", "1"))
            .Select(row => Number(row["median"])).ToList();

        // A plot's height above its axis, which is at zero, is in proportion to the value.
        var heights = await page.EvaluateAsync<double[]>("""
            () => {
              const line = document.querySelector('[data-key="together 2"] path');
              const zero = +line.ownerSVGElement.querySelector('.rule').getAttribute('d').match(/V([\d.]+)/)[1];
              return line.getAttribute('d').match(/ [\d.]+/g).map(y => zero - y);
            }
            """);
        Assert.Equal(medians.Count, heights.Length);
        Assert.All(medians.Zip(heights), year => Assert.Equal(year.First / medians[0], year.Second / heights[0], 0.003));
        Assert.Equal(0, await page.Locator(".views svg[role] > path:not(.grid, .rule, .range, .band), .views a:not([href])").CountAsync());

        var mark = page.Locator("[data-key='trade-off 2']");
        await mark.PressAsync("Enter");
        await page.GetByRole(AriaRole.Heading, new() { Name = "What lies behind V2" }).WaitForAsync();
        await page.Keyboard.PressAsync("Escape");
        await Assertions.Expect(mark).ToBeFocusedAsync(new() { Timeout = Chromium.Patience });
        await page.WaitForFunctionAsync("() => !location.search.includes('behind')");
        await mark.PressAsync("Enter");
        await page.Locator("dialog tr:has(th:has-text('Br03')) td a").Nth(1).PressAsync("Enter");
        await page.GetByRole(AriaRole.Heading, new() { Name = "Mean catch (Total): V2 on Br03" }).WaitForAsync();
    }

    [Fact]
    public async Task It_says_what_in_an_address_it_cannot_use_and_when_the_results_have_moved_on()
    {
        var page = await chromium.SignInAsync(server);
        await OpenAsync(page, "plain/explorer?revision=1&weight=Br99:2&weight=Br03:-1&by=constructor&x=nothing:median");
        Assert.Contains("weight=Br99:2, weight=Br03:-1, by=constructor, x=nothing:median",
            await page.InnerTextAsync("[role=status] .alert"));

        await page.EvaluateAsync("document.querySelector('.explorer').dataset.source += 'of-an-earlier-run'");
        await page.GetByLabel("Across", new() { Exact = true }).SelectOptionAsync("final_size");
        await SettledAsync(page);

        Assert.Contains("the review has newer results", await page.InnerTextAsync(".explorer [role=status]"), StringComparison.Ordinal);
        Assert.Equal(0, await page.Locator(Performance).CountAsync());
    }

    [Fact]
    public async Task Offline_it_has_the_same_numbers_and_a_mark_leads_to_its_id_and_its_packed_trial()
    {
        const string View = "by=pooled&weight=Br03:2";
        var served = await chromium.SignInAsync(server);
        await OpenAsync(served, $"plain/explorer?revision=1&{View}");
        var page = await OpenBriefAsync("plain", 1280);
        await page.GotoAsync($"{page.Url}#explorer?{View}");
        await page.GetByText("Changed weights").WaitForAsync();

        Assert.Equal(await ViewsAsync(served), await ViewsAsync(page));
        await page.Locator($"{Performance} tr:has(th:text-is('V1')) td a").First.PressAsync("Enter");
        await page.Locator("dialog tr:has(th:has-text('Br09')) td a").First.PressAsync("Enter");
        var id = CsvTable.Rows(server.Plain["statistics.csv"])
            .Single(row => (row["trial"], row["variant"], row["statistic"], row["scope"]) == ("Br09", "V1", "mean_catch", "total"))["id"];
        await page.GetByText($"ist explain {id}").WaitForAsync();
        Assert.Equal(0, await page.Locator("#trial-Br09 figure").CountAsync());
        await page.Locator("dialog dd a").First.PressAsync("Enter");
        await page.Locator("#trial-Br09 figure").First.WaitForAsync();
    }

    [Fact]
    public async Task On_a_phone_it_and_the_offline_report_work_by_keyboard_and_axe_finds_nothing_serious()
    {
        var served = await chromium.SignInAsync(server, width: 390);
        await OpenAsync(served, "plain/explorer?revision=1&weight=Br03:2");
        await served.Locator(".controls summary").PressAsync("Enter");
        Assert.Empty(await Usability.FindingsAsync(served));
        await OpenAsync(served, "plain/explorer?revision=1&behind=V1");
        Assert.Empty(await Usability.FindingsAsync(served));

        var offline = await OpenBriefAsync("hostile", 390);
        await offline.Locator(".controls summary").PressAsync("Enter");
        await offline.Locator(".trial summary").PressAsync("Enter");
        await offline.Locator(".trial figure").First.WaitForAsync();
        Assert.Empty(await Usability.FindingsAsync(offline));

        Assert.Equal(["V0", Formula, Markup], await offline.Locator($"{Performance} tbody th").AllTextContentsAsync());
        Assert.Equal(0, await offline.Locator("img, body script").CountAsync());
        Assert.Equal(["V0", $"'{Formula}", Markup], (await DownloadAsync(offline)).Select(row => row["variant"]).Distinct());
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static Task SettledAsync(IPage page) => page.Locator(".explorer[aria-busy=false]").WaitForAsync();

    /// <summary>All the words and numbers of the plots and the table, tips included.</summary>
    private static async Task<string?> ViewsAsync(IPage page)
    {
        await SettledAsync(page);
        return await page.TextContentAsync(".explorer .views");
    }

    private static async Task<List<Dictionary<string, string>>> DownloadAsync(IPage page)
    {
        var download = await page.RunAndWaitForDownloadAsync(() => page.GetByText("Download the table as CSV").PressAsync("Enter"));
        return CsvTable.Rows(await File.ReadAllBytesAsync(await download.PathAsync(), Stop));
    }

    private string Address(string path) => $"{server.Server.HttpAddress!.AbsoluteUri}reviews/{path}";

    private async Task OpenAsync(IPage page, string path)
    {
        await page.GotoAsync(Address(path));
        await SettledAsync(page);
    }

    private async Task<IPage> OpenBriefAsync(string review, int width)
    {
        var html = await server.TextAsync(
            new() { Review = review, AsOf = new() { Revision = 1 }, Path = "index.html", Extent = V1.ReportExtent.Brief });
        var page = await chromium.OpenFileAsync(Encoding.UTF8.GetBytes(html), width);
        await SettledAsync(page);
        return page;
    }

    private Task RunSingleStockAsync(string addition)
    {
        var request = Request("pooled", replicates: 45, text => $"{text}\n{addition}\n", folder: "single-stock");
        request.Trials.Add(Pooled);
        request.Variants.Add("CLA-0.72");
        return server.RunAsync(request);
    }
}
