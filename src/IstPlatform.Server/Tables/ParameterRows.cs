using IstPlatform.Ledger.Planning;
using IstPlatform.Ledger.Seals;
using IstPlatform.Modelling.Results;
using IstPlatform.Reports.Streaming;
using IstPlatform.Studies;
using static IstPlatform.Reports.Streaming.TableColumn;

namespace IstPlatform.Server.Tables;

/// <summary>The parameters and derived quantities of each projected replicate whose fit did not fail.</summary>
internal sealed class ParameterRows(StoredReplicates stored, V1.ExportReplicatesRequest request, Study? study)
{
    private static readonly TableColumn[] Columns =
    [
        Of<string>("trial"), Of<int>("replicate"), Of<string>("parameter"), Of<double>("value"), Of<bool>("derived"), Of<bool>("on_bound"),
        Of<int>("fit"),
    ];

    private readonly Filter<int> replicates = Filter.Replicates(request.Replicates);
    private readonly Filter<string> names = new(request.Parameters);

    public async Task<StreamedTable> OpenAsync()
    {
        var (trials, known) = (Filter.Trials(stored.Edition.Manifest, request.Trials), new List<string>());
        foreach (var trial in trials.TakeWhile(_ => request.Parameters.Except(known).Any()))
        {
            var first = await FitsAsync(trial).Select(each => each.Fit).FirstOrDefaultAsync(stored.Cancellation);
            known = [.. known.Union(first?.Parameters.Concat(first.Derived).Select(each => each.Name) ?? [])];
        }

        Workload.RequireKnown("parameter", known.Count > 0 ? request.Parameters : [], known);
        return new StreamedTable(Columns, trials.ToAsyncEnumerable().SelectMany(BlocksAsync));
    }

    private async IAsyncEnumerable<RowBlock> BlocksAsync(ManifestTrial trial)
    {
        await foreach (var (replicate, number, fit) in FitsAsync(trial))
        {
            foreach (var (values, isDerived) in new[] { (fit.Parameters, false), (fit.Derived, true) })
            {
                var rows = Array.FindAll(values, each => names.Keeps(each.Name));
                yield return new RowBlock(
                    rows.Length, trial.Name, replicate, Array.ConvertAll(rows, each => each.Name),
                    Array.ConvertAll(rows, each => each.Value),
                    isDerived, Array.ConvertAll(rows, each => !isDerived && fit.OnBound.Contains(each.Name)), number);
            }
        }
    }

    /// <summary>Where replicates share fits, only the model knows how. Without it each fit is listed once, under its own number.</summary>
    private async IAsyncEnumerable<(int Replicate, int Number, Fit Fit)> FitsAsync(ManifestTrial trial)
    {
        var selected = await stored.ReadAsync<Selected>(trial.Selection);
        var run = study?.Trials.FirstOrDefault(each => each.Name == trial.Name)?.Runs is [var any, ..] ? any.Summary.Run : null;
        var sharers = selected.Kept.Where(replicates.Keeps).ToLookup(replicate => run?.FitBehind(replicate)?.Number ?? replicate);
        var numbers = sharers.Select(group => group.Key).Where(number => number <= selected.Fits);
        await foreach (var (number, fit) in stored.FitsAsync(trial.Conditioning, numbers).Where(each => each.Fit.Failure is null))
        {
            foreach (var replicate in sharers[number])
            {
                yield return (replicate, number, fit);
            }
        }
    }
}
