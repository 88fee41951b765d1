using System.Net;
using System.Text;
using IstPlatform.Client;
using IstPlatform.Server.Tests.Access;
using IstPlatform.Server.Tests.Toy;
using Parquet.Serialization;
using static IstPlatform.Server.Tests.Tables.StudyServer;
using static IstPlatform.Server.Tests.TestServer;

namespace IstPlatform.Server.Tests.Tables;

public sealed class ReplicateTableTests(StudyServer studies, SharedServer shared)
{
    private const V1.ReplicateValues Trajectories = V1.ReplicateValues.Trajectories;

    [Theory]
    [InlineData("studies/brydes", "Br03", 40)]
    [InlineData("studies/single-stock", "T1-R1", 60)]
    [InlineData("studies/msyr", "q0.4-s0.5-r0.5-cv0.2", 41)]
    [InlineData("tests/IstPlatform.Studies.Tests/Tuna/IndexUnits", "as-given", 40)]
    public async Task Every_percentile_and_mean_is_recomputed_exactly_from_the_replicates(string folder, string trial, int replicates)
    {
        var (server, review) = (await studies.GetAsync(), $"percentiles-{trial}");
        await server.RunAsync(new V1.StartRunRequest { Study = Submit(folder, review, replicates), Trials = { trial } });

        var results =
            await server.Client.ListAllResultsAsync(new() { Review = review, Trials = { trial }, IncludeThresholds = true }, Stop);
        var rows =
            (await server.RowsAsync(new V1.ExportReplicatesRequest { Review = review, Trials = { trial }, IncludeThresholds = true }))
            .Where(row => !double.IsNaN(row.Number())).ToLookup(row => (row["variant"], row["statistic"], row["scope"]));

        // The tuna's pooled percentiles are over years too, and belong to no replicate.
        var all = results.Runs.SelectMany(run => run.Results, (run, result) => (run.Variant, Result: result))
            .Where(each => each.Result.ReplicatesUsed > 0 && !each.Result.Statistic.StartsWith("pooled_", StringComparison.Ordinal))
                .ToList();
        Assert.NotEmpty(all);
        Assert.Equal(all.Count, rows.Count);
        foreach (var (variant, result) in all)
        {
            var own = rows[(variant, result.Statistic, result.Scope)].ToList();
            var (x, n, k) = (own.Select(row => row.Number()).Order().ToList(), own.Count, Math.Max(1, own.Count / 20));
            Assert.Equal(
                (result.ReplicatesUsed, result.P05.Value, result.Median.Value, result.P95.Value),
                (n, x[k - 1], (x[(n - 1) / 2] + x[n / 2]) / 2, x[n - k]));
            Assert.Equal(result.Mean, own.Sum(row => row.Number("weight") * row.Number()) / own.Sum(row => row.Number("weight")));
        }
    }

    [Fact]
    public async Task Whale_trajectories_give_the_statistics_to_the_last_bit_and_record_nothing()
    {
        var server = await studies.GetAsync();
        var run = await server.RunAsync(
            new V1.StartRunRequest { Study = Submit("studies/brydes", "paths", 3), Trials = { "Br01" }, Variants = { "V0", "V1" } });
        var events = await server.CountAsync(run.ReviewId);

        var series = (await server.RowsAsync(new V1.ExportReplicatesRequest { Review = "paths", What = Trajectories }))
            .ToLookup(row => (row["variant"], row["replicate"], row["series"], row["scope"]), row => row.Number());
        var statistics = await server.RowsAsync(new V1.ExportReplicatesRequest { Review = "paths" });

        Assert.Superset(
            new HashSet<string> { "one_plus", "pristine_one_plus", "unhunted_one_plus", "catch_limit", "survey_estimate" },
            series.Select(each => each.Key.Item3).ToHashSet());
        var recounts = new Dictionary<string, Func<Func<string, IEnumerable<double>>, double>>
        {
            ["final_depletion"] = of => of("mature_females").Last() / of("pristine_mature_females").Last(),
            ["scaled_lowest_depletion"] = of => of("mature_females").Zip(of("unhunted_mature_females"), (size, none) => size / none).Min(),
            ["total_catch"] = of => of("catch").Sum(),
        };
        foreach (var (statistic, recount) in recounts)
        {
            // Br01 has one stock and three sub-areas. Each has a row for two variants and three replicates.
            var rows = statistics.FindAll(row => row["statistic"] == statistic && row["scope"] != "total");
            Assert.Equal((statistic, (statistic == "total_catch" ? 3 : 1) * 2 * 3), (statistic, rows.Count));
            Assert.All(rows, row =>
                Assert.Equal(recount(name => series[(row["variant"], row["replicate"], name, row["scope"])]), row.Number()));
        }

        Assert.Equal(events, await server.CountAsync(run.ReviewId));
        var past = await server.RowsAsync(new V1.ExportReplicatesRequest
        {
            Review = "paths",
            What = Trajectories,
            Variants = { "V1" },
            Replicates = { 2 },
            Series = { "mature_females" },
            IncludePast = true,
        });
        Assert.Equal(Enumerable.Range(1906, past.Count).Select(year => $"{year}"), past.Select(row => row["year"]));
        Assert.Equal(series[("V1", "2", "pristine_mature_females", "1")].First(), past[0].Number(), 0.01);
    }

    [Fact]
    public async Task Fits_have_parts_that_add_up_and_trials_of_the_same_data_are_set_side_by_side()
    {
        var (server, names) = (await studies.GetAsync(), new[] { "Br01", "Br03", "Br07" });
        await server.RunAsync(
            new V1.StartRunRequest { Study = Submit("studies/brydes", "fits", 3), Trials = { names }, Variants = { "V0" } });

        var rows = await server.RowsAsync(new V1.ExportFitsRequest { Review = "fits", Trials = { names } });
        var residuals = await server.RowsAsync(new V1.ExportFitsRequest { Review = "fits", Trials = { "Br01" }, Residuals = true });
        var parameters = await server.RowsAsync(new V1.ExportReplicatesRequest { Review = "fits", What = V1.ReplicateValues.Parameters });
        var trials = (await server.Client.Results.CompareFitsAsync(new() { Review = "fits", Trials = { names } }, cancellationToken: Stop))
            .Trials;
        var page = await server.ReportFileAsync("fits", "index.html");

        var fits = rows.GroupBy(row => (row["trial"], row["replicate"])).ToList();
        Assert.Equal(9, fits.Count);
        Assert.All(fits, fit => Assert.Equal(
            fit.Single(row => row["part"] == "total").Number("objective"),
            fit.Where(row => row["part"] != "total").Sum(row => row.Number("objective")), 1e-9));
        Assert.Equal([4, 4, 6], trials.Select(trial => trial.FreeParameters));
        Assert.Equal([false, false, true], trials.Select(trial => trial.HasStartsDisagree));
        Assert.Equal(trials[2].StartsDisagree,
            parameters.Count(row => (row["trial"], row["parameter"]) == ("Br07", "starts_in_higher_minima") && row["value"] != "0"));
        Assert.Equal(4, parameters.Count(row => (row["trial"], row["replicate"], row["derived"]) == ("Br01", "1", "false")));
        Assert.Equal(
            rows.Where(row => (row["trial"], row["part"]) == ("Br01", "total")).Select(row => row.Number("objective")).Order().ElementAt(1),
            trials[0].Parts[0].Median);

        // Br07 moves a boundary, and with it the tag recoveries.
        Assert.Equal(trials[0].DataSet, trials[1].DataSet);
        Assert.NotEqual(trials[0].DataSet, trials[2].DataSet);
        Assert.Contains($"Fits to data set {trials[0].DataSet}", page, StringComparison.Ordinal);
        Assert.Equal(3,
            residuals.Count(row => (row["part"], row["scope"], row["year"], row["observed"]) == ("abundance", "1W", "1995", "8152")));
    }

    [Fact]
    public async Task Failed_replicates_are_listed_with_their_cause_and_only_kept_ones_are_projected()
    {
        var study = new ToyStudy { Trials = [new("T1", 100, Unfittable: 3), new("T3", 200, FitsPerKept: 2)] };
        await shared.Server.RunAsync(study);

        var rows = await shared.Server.RowsAsync(new V1.ExportReplicatesRequest { Review = study.Name, Variants = { "V1" } });
        var fits = await shared.Server.RowsAsync(new V1.ExportFitsRequest { Review = study.Name });

        var failed = rows.FindAll(row => row["failure"] != "");
        Assert.Equal([("T1", "3", "NaN")], failed.Select(row => (row["trial"], row["replicate"], row["value"])).Distinct());
        Assert.Equal([failed[0]["failure"]], fits.Where(row => row["converged"] == "false").Select(row => row["failure"]));
        Assert.Equal(20, fits.Count(row => (row["trial"], row["part"]) == ("T3", "total")));
        Assert.Equal(
            fits.Where(row => (row["trial"], row["part"], row["kept"]) == ("T3", "total", "true")).Select(row => row["replicate"]),
            rows.Where(row => row["trial"] == "T3").Select(row => row["replicate"]).Distinct());
    }

    [Fact]
    public async Task Parquet_and_plain_HTTP_hold_the_rows_of_the_CSV_and_bad_filters_are_refused()
    {
        var (server, study) = (shared.Server, new ToyStudy { Trials = [new("=T1", 100)] });
        var review = (await server.RunAsync(study)).ReviewId;
        var request = new V1.ExportReplicatesRequest { Review = review, What = Trajectories, Replicates = { 2, 5 } };
        using var browser = new Browser(server, await server.TokenAsync($"reader-{Guid.NewGuid():N}", admin: true));

        var csv = await TableCalls.BytesAsync(server.Client.Tables.ExportReplicates(request, cancellationToken: Stop));
        var parquet = await TableCalls.BytesAsync(
            server.Client.Tables.ExportReplicates(new(request) { Format = V1.TableFormat.Parquet }, cancellationToken: Stop));
        var plain = await browser.GetAsync(
            $"/v1/reviews/{review}/replicates.csv?what=trajectories&replicates=2&replicates=5&asOf.revision=1");

        var read = (await ParquetSerializer.DeserializeUntypedAsync(new MemoryStream(parquet), cancellationToken: Stop)).Data;
        Assert.NotEmpty(read);
        Assert.Equal(
            CsvTable.Rows(csv).Select(row => (row["trial"], row["variant"], row["replicate"], row["year"], row.Number())),
            read.Select(row => ($"'{row["trial"]}", $"{row["variant"]}", $"{row["replicate"]}", $"{row["year"]}", (double)row["value"])));
        Assert.Equal(Encoding.UTF8.GetString(csv), plain.Text);
        foreach (var query in new[]
        {
            "trails=T1", "trials=T9", "what=paths", "statistics=none", "series=fish", "what=trajectories&series=none", "replicates=0",
            "replicates=x", "what=parameters&variants=V1", "what=parameters&parameters=none", "includeTuning=perhaps", "asOf=1",
        })
        {
            var refused = await browser.GetAsync($"/v1/reviews/{review}/replicates.parquet?{query}");
            Assert.True(refused.Status == HttpStatusCode.BadRequest, $"{query}: {refused}");
            Assert.Contains(ErrorReasons.InvalidField, refused.Text, StringComparison.Ordinal);
        }
    }
}
