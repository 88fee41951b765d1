using IstPlatform.Ledger.Planning;
using IstPlatform.Modelling.Results;
using IstPlatform.Reports.Streaming;
using static IstPlatform.Reports.Streaming.TableColumn;

namespace IstPlatform.Server.Tables;

/// <summary>Each replicate's statistics, as they are stored. A failed replicate has its rows too, with its cause and no numbers.</summary>
internal static class StatisticRows
{
    private static readonly TableColumn[] Columns =
    [
        Of<string>("trial"), Of<string>("variant"), Of<int>("replicate"), Of<string>("statistic"), Of<string>("scope"), Of<double>("value"),
        Of<double>("weight"), Of<string>("failure"),
    ];

    public static async Task<StreamedTable> OpenAsync(StoredReplicates stored, V1.ExportReplicatesRequest request)
    {
        var runs = await ListedRun.AllAsync(stored, request);
        if (runs.SelectMany(run => run.Summary.Statistics).ToList() is [_, ..] known)
        {
            Workload.RequireKnown("statistic", request.Statistics, known.Select(each => each.Name).Distinct());
            Workload.RequireKnown("scope", request.Scopes, known.Select(each => each.Scope).Distinct());
        }

        return new StreamedTable(Columns, BlocksAsync(stored, runs, new(request.Statistics), new(request.Scopes)));
    }

    private static async IAsyncEnumerable<RowBlock> BlocksAsync(
        StoredReplicates stored, List<ListedRun> runs, Filter<string> statistics, Filter<string> scopes)
    {
        foreach (var (place, summary, replicates) in runs)
        {
            Measure[] missing = [.. summary.Statistics.Select(each => new Measure(each.Name, each.Scope, double.NaN, 0))];
            foreach (var batch in replicates.Chunk(StoredReplicates.BatchSize))
            {
                foreach (var (replicate, projected) in (await stored.ProjectionsAsync(place.Run!.Projection, batch))
                    .OrderBy(each => each.Key))
                {
                    var rows = Array.FindAll(
                        projected.Failure is null ? projected.Measures : missing,
                        each => statistics.Keeps(each.Statistic) && scopes.Keeps(each.Scope));
                    yield return new RowBlock(
                        rows.Length, place.Trial, place.Variant, replicate, Array.ConvertAll(rows, each => each.Statistic),
                        Array.ConvertAll(rows, each => each.Scope), Array.ConvertAll(rows, each => each.Value),
                        Array.ConvertAll(rows, each => each.Weight), projected.Failure ?? "");
                }
            }
        }
    }
}
