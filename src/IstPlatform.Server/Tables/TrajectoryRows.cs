using IstPlatform.Ledger;
using IstPlatform.Ledger.Planning;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;
using IstPlatform.Reports;
using IstPlatform.Reports.Streaming;
using IstPlatform.Studies;
using static IstPlatform.Reports.Streaming.TableColumn;

namespace IstPlatform.Server.Tables;

/// <summary>Each replicate's yearly series. Where this build lacks a run's version of the model, they are those stored for plots.</summary>
internal sealed class TrajectoryRows(StoredReplicates stored, V1.ExportReplicatesRequest request, Study? study, int workers)
{
    private static readonly TableColumn[] Columns =
    [
        Of<string>("trial"), Of<string>("variant"), Of<int>("replicate"), Of<string>("series"), Of<string>("scope"), Of<int>("year"),
        Of<double>("value"),
    ];

    private readonly Retracer retracer = new(stored, workers);
    private readonly Filter<string> names = new(request.Series), scopes = new(request.Scopes);
    private readonly Filter<int> years = new(request.Years);

    public async Task<StreamedTable> OpenAsync()
    {
        var runs = await ListedRun.AllAsync(stored, request);
        await RequireKnownAsync(runs);
        var caveats = new List<string>();
        if (runs.FindAll(run => ProjectionOf(run) is null) is [_, ..] older)
        {
            caveats.Add($"This build lacks the version of the model that made {Wording.Count(older.Count, "run")}, so they have only the "
                + "projected series that are stored for plots, in single precision. Run the study again to get them all.");
        }

        if (runs.Sum(run => run.Summary.Failed.Count(each => run.Replicates.Contains(each.Replicate))) is > 0 and var failed)
        {
            caveats.Add($"The table has no rows for {Wording.Count(failed, "failed replicate")}. That of the statistics gives the causes.");
        }

        if (await MissesYearsAsync(runs))
        {
            caveats.Add("None of these trajectories reaches any of those years."
                + (request.IncludePast ? "" : " The years before management are listed only if the past is asked for."));
        }

        return new StreamedTable(Columns, BlocksAsync(runs)) { Caveats = caveats };
    }

    private Projection? ProjectionOf(ListedRun run) =>
        study is not null && run.Place.InStudy.SummaryIn(study)?.Run is { } ours && ours.Key == run.Place.Run!.Projection ? ours : null;

    /// <summary>
    /// Only a projection tells which series a run has, so one replicate of each run is traced until all the names are met.
    /// </summary>
    private async Task RequireKnownAsync(List<ListedRun> runs)
    {
        var (knownNames, knownScopes) = (new List<string>(), new List<string>());
        foreach (var run in runs.TakeWhile(_ => request.Series.Except(knownNames).Any() || request.Scopes.Except(knownScopes).Any()))
        {
            var series = await SampleAsync(run);
            knownNames = [.. knownNames.Union(series.Select(each => each.Name))];
            knownScopes = [.. knownScopes.Union(series.Select(each => each.Scope))];
        }

        if (knownNames.Count > 0)
        {
            Workload.RequireKnown("scope", request.Scopes, knownScopes);
            if (request.Series.Except(knownNames).FirstOrDefault() is { } unknown)
            {
                throw LedgerException.Invalid("series", Modelling.Suggestion.Unknown("series", unknown, knownNames));
            }
        }
    }

    /// <summary>Whether the request names years, and they all lie before or after every series that it keeps.</summary>
    private async Task<bool> MissesYearsAsync(List<ListedRun> runs)
    {
        var hasSeries = false;
        foreach (var run in years.KeepsAll ? [] : runs)
        {
            var kept = (await SampleAsync(run)).FindAll(each => Keeps(each) && each.Years.Length > 0);
            if (kept.Exists(each => request.Years.Any(year => year >= each.Years[0] && year <= each.Years[^1])))
            {
                return false;
            }

            hasSeries |= kept.Count > 0;
        }

        return hasSeries;
    }

    private bool Keeps(YearlySeries series) => names.Keeps(series.Name) && scopes.Keeps(series.Scope);

    /// <summary>The series of a run's first replicate that did not fail.</summary>
    private async Task<List<YearlySeries>> SampleAsync(ListedRun run)
    {
        int[] first = [.. run.Replicates.Except(run.Summary.Failed.Select(each => each.Replicate)).Take(1)];
        return [.. (await SeriesAsync(run, first)).SelectMany(all => all)];
    }

    private async Task<YearlySeries[][]> SeriesAsync(ListedRun run, int[] replicates)
    {
        if (ProjectionOf(run) is { } projection)
        {
            return await retracer.TraceAsync(projection, replicates, request.IncludePast);
        }

        var recorded = await stored.ProjectionsAsync(run.Place.Run!.Projection, replicates);
        return Array.ConvertAll(replicates, replicate => Traced.Of(recorded[replicate]).Series);
    }

    /// <summary>Each batch is projected while the one before is written.</summary>
    private async IAsyncEnumerable<RowBlock> BlocksAsync(List<ListedRun> runs)
    {
        var ahead = Task.FromResult<RowBlock[]>([]);
        foreach (var (run, batch) in runs.SelectMany(run => run.Replicates.Chunk(StoredReplicates.BatchSize), (run, batch) => (run, batch)))
        {
            var ready = await ahead;
            ahead = Task.Run(async () => BlocksOf(run, batch, await SeriesAsync(run, batch)));
            foreach (var block in ready)
            {
                yield return block;
            }
        }

        foreach (var block in await ahead)
        {
            yield return block;
        }
    }

    private RowBlock[] BlocksOf(ListedRun run, int[] replicates, YearlySeries[][] series) =>
    [
        .. from each in replicates.Zip(series)
           from whole in each.Second
           where Keeps(whole)
           let kept = years.KeepsAll ? whole : whole with
           {
               Years = [.. whole.Years.Where(years.Keeps)],
               Values = [.. whole.Values.Where((_, t) => years.Keeps(whole.Years[t]))],
           }
           select new RowBlock(
               kept.Years.Length, run.Place.Trial, run.Place.Variant, each.First, kept.Name, kept.Scope, kept.Years, kept.Values),
    ];
}
