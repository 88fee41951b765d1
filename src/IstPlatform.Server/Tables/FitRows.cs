using IstPlatform.Ledger.Seals;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;
using IstPlatform.Reports.Data;
using IstPlatform.Reports.Streaming;
using IstPlatform.Studies;
using static IstPlatform.Reports.Streaming.TableColumn;

namespace IstPlatform.Server.Tables;

/// <summary>How well each fit fits, projected or not: its objective by part and its residuals, and a summary for each trial.</summary>
internal sealed class FitRows(StoredReplicates stored, Study? study)
{
    private const int DataSetLetters = 8;

    private static readonly TableColumn[] OfObjectives =
    [
        Of<string>("trial"), Of<int>("replicate"), Of<string>("part"), Of<double>("objective"), Of<int?>("free_parameters"),
        Of<bool>("converged"), Of<string>("on_bound"), Of<int>("iterations"), Of<double>("gradient"), Of<bool>("kept"),
        Of<string>("data_set"), Of<string>("failure"),
    ];

    private static readonly TableColumn[] OfResiduals =
    [
        Of<string>("trial"), Of<int>("replicate"), Of<string>("part"), Of<string>("scope"), Of<int?>("year"), Of<double>("observed"),
        Of<double>("target"), Of<double>("fitted"), Of<double>("residual"), Of<bool>("converged"), Of<bool>("kept"),
    ];

    public StreamedTable Open(V1.ExportFitsRequest request)
    {
        var (trials, replicates) = (Filter.Trials(stored.Edition.Manifest, request.Trials), Filter.Replicates(request.Replicates));
        return new StreamedTable(
            request.Residuals ? OfResiduals : OfObjectives,
            trials.ToAsyncEnumerable().SelectMany(trial => BlocksAsync(trial, replicates, request.Residuals)));
    }

    /// <param name="names">Of trials; empty for all.</param>
    public async Task<V1.FitComparison> CompareAsync(IReadOnlyCollection<string> names, bool withData)
    {
        var (comparison, bySelection) =
            (new V1.FitComparison { Edition = stored.Edition.ToMessage() }, new Dictionary<Digest, V1.TrialFits>());
        foreach (var trial in Filter.Trials(stored.Edition.Manifest, names))
        {
            var shared = bySelection.GetValueOrDefault(trial.Selection.Key)
                ?? (bySelection[trial.Selection.Key] = await SummariseAsync(trial, withData));
            comparison.Trials.Add(new V1.TrialFits(shared) { Trial = trial.Name });
        }

        return comparison;
    }

    /// <summary>A fit that failed before it had parameters has no objective. Parts of one name are added up.</summary>
    private static NamedValue[] PartsOf(Fit fit) =>
    [
        new(Measure.Total, fit.Failure is not null && fit.ObjectiveParts.Length == 0 ? double.NaN : fit.Objective),
        .. fit.ObjectiveParts.GroupBy(part => part.Name).Select(same => new NamedValue(same.Key, same.Sum(part => part.Value))),
    ];

    private static V1.FittedDatum MessageOf(Datum datum)
    {
        var residual = Spread.Of(datum.Fits.Select(each => each.Standardised));
        var message = new V1.FittedDatum
        {
            Part = datum.Part,
            Scope = datum.Scope,
            Observed = datum.Actual,
            MedianFitted = Spread.Of(datum.Fits.Select(each => each.Fitted)).Median,
            P05Residual = residual.P05,
            MedianResidual = residual.Median,
            P95Residual = residual.P95,
        };
        return datum.Year is { } year ? new(message) { Year = year } : message;
    }

    private async IAsyncEnumerable<RowBlock> BlocksAsync(ManifestTrial trial, Filter<int> replicates, bool residuals)
    {
        var selected = await stored.ReadAsync<Selected>(trial.Selection);
        var (kept, numbers) = (selected.Kept.ToHashSet(), Enumerable.Range(1, selected.Fits).Where(replicates.Keeps));
        var dataSet = await DataSetAsync(trial, selected);
        await foreach (var (replicate, fit) in stored.FitsAsync(trial.Conditioning, numbers))
        {
            yield return residuals ? Residuals(replicate, fit) : Objectives(replicate, fit);
        }

        RowBlock Objectives(int replicate, Fit fit)
        {
            var parts = PartsOf(fit);
            return new(parts.Length, trial.Name, replicate, Array.ConvertAll(parts, part => part.Name),
                Array.ConvertAll(parts, part => part.Value), FreeParameters(trial, replicate), fit.Failure is null,
                string.Join("; ", fit.OnBound), fit.Iterations, fit.ProjectedGradient, kept.Contains(replicate), dataSet,
                fit.Failure ?? "");
        }

        RowBlock Residuals(int replicate, Fit fit)
        {
            T[] Column<T>(Converter<Residual, T> cell) => Array.ConvertAll(fit.Residuals, cell);
            return new(fit.Residuals.Length, trial.Name, replicate, Column(each => each.Part), Column(each => each.Scope),
                Column(each => each.Year), Column(each => each.Actual), Column(each => each.Target), Column(each => each.Fitted),
                Column(each => each.Standardised), fit.Failure is null, kept.Contains(replicate));
        }
    }

    private async Task<V1.TrialFits> SummariseAsync(ManifestTrial trial, bool withData)
    {
        var selected = await stored.ReadAsync<Selected>(trial.Selection);
        var (kept, parts, residuals) = (selected.Kept.ToHashSet(), new List<NamedValue>(), new List<Residual[]>());
        var summary = new V1.TrialFits
        {
            DataSet = await DataSetAsync(trial, selected),
            Fits = selected.Fits,
            Converged = selected.Fits - selected.Failed.Length,
        };
        await foreach (var (replicate, fit) in stored.FitsAsync(trial.Conditioning, Enumerable.Range(1, selected.Fits)))
        {
            summary.OnBound += fit.OnBound.Length > 0 ? 1 : 0;
            if (Array.Find(fit.Derived, each => each.Name == Fit.StartsAbove) is { Name: not null } above)
            {
                summary.StartsDisagree += above.Value > 0 ? 1 : 0;
            }

            if (fit.Failure is null && kept.Contains(replicate))
            {
                parts.AddRange(PartsOf(fit));
                residuals.Add(withData ? fit.Residuals : []);
            }
        }

        summary.Data.AddRange(Datum.Of(residuals).Select(MessageOf));
        if (FreeParameters(trial, 1) is { } free)
        {
            summary.FreeParameters = free;
        }

        summary.Parts.AddRange(
            from part in parts
            group part.Value by part.Name into values
            let spread = Spread.Of(values)
            select new V1.ObjectivePart { Name = values.Key, P05 = spread.P05, Median = spread.Median, P95 = spread.P95 });
        return summary;
    }

    private int? FreeParameters(ManifestTrial trial, int replicate) =>
        study?.Trials.FirstOrDefault(each => each.Name == trial.Name)?.Replicates.Conditioning.FreeParameters(replicate);

    /// <summary>
    /// A short hash of the observations behind the residuals of the first fit that converged. Zeros are left out, because a fit may have
    /// no residual for a count that its hypothesis makes impossible.
    /// </summary>
    private async Task<string> DataSetAsync(ManifestTrial trial, Selected selected)
    {
        var first = Enumerable.Range(1, selected.Fits).Except(selected.Failed.Select(each => each.Replicate)).Take(1);
        var observations = (await stored.FitsAsync(trial.Conditioning, first).ToListAsync(stored.Cancellation))
            .SelectMany(each => each.Fit.Residuals).Where(each => each.Actual != 0)
            .Select(each => FormattableString.Invariant($"{each.Part}\n{each.Scope}\n{each.Year}\n{each.Actual:G12}"))
            .Order(StringComparer.Ordinal).ToArray();

        // It starts with a letter that keeps a spreadsheet from reading it as a number.
        return observations.Length == 0 ? "" : $"d-{Canonical.Hash(observations).ToString()[..DataSetLetters]}";
    }
}
