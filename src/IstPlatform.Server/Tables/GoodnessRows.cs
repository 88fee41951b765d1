using IstPlatform.Ledger.Seals;
using IstPlatform.Modelling.Results;
using IstPlatform.Reports.Data;
using IstPlatform.Reports.Streaming;
using IstPlatform.Studies;
using static IstPlatform.Reports.Streaming.TableColumn;

namespace IstPlatform.Server.Tables;

/// <summary>The goodness of each fit that converged, by kind of data and by series.</summary>
internal static class GoodnessRows
{
    private static readonly TableColumn[] Columns =
    [
        Of<string>("trial"), Of<int>("replicate"), Of<string>("part"), Of<string>("scope"), Of<int>("points"), Of<double>("mean_residual"),
        Of<double>("rms_residual"), Of<double>("runs_p"), Of<double>("input_size"), Of<double>("effective_size"),
    ];

    /// <param name="study">Null where this build cannot read it. There are then no sample sizes.</param>
    public static StreamedTable Open(StoredReplicates stored, Study? study, V1.ExportFitsRequest request)
    {
        var (trials, replicates) = (Filter.Trials(stored.Edition.Manifest, request.Trials), Filter.Replicates(request.Replicates));
        return new StreamedTable(Columns, trials.ToAsyncEnumerable().SelectMany(trial => BlocksAsync(stored, study, trial, replicates)));
    }

    private static async IAsyncEnumerable<RowBlock> BlocksAsync(StoredReplicates stored, Study? study,
        ManifestTrial trial, Filter<int> replicates)
    {
        var selected = await stored.ReadAsync<Selected>(trial.Selection);
        var numbers = Enumerable.Range(1, selected.Fits).Except(selected.Failed.Select(each => each.Replicate)).Where(replicates.Keeps);
        var display = study?.Trials.FirstOrDefault(each => each.Name == trial.Name)?.Display ?? new();
        await foreach (var (replicate, fit) in stored.FitsAsync(trial.Conditioning, numbers))
        {
            GoodnessOfFit[] rows = [.. GoodnessOfFit.Of(fit.Residuals, study?.Presentation ?? new(), display, (name, scope) =>
                Array.Find(fit.Trajectories, each => each.Name == name && each.Scope == scope)
                    is { } found ? YearlySeries.From(found).Values : null)];
            T[] Column<T>(Converter<GoodnessOfFit, T> cell) => Array.ConvertAll(rows, cell);
            yield return new(rows.Length, trial.Name, replicate, Column(row => row.Part), Column(row => row.Scope),
                Column(row => row.Count),
                Column(row => row.Mean), Column(row => row.Rms), Column(row => row.RunsP), Column(row => row.InputSize),
                Column(row => row.EffectiveSize));
        }
    }
}
