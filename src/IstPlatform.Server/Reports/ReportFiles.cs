using IstPlatform.Ledger;
using IstPlatform.Reports.Documents;
using IstPlatform.Reports.Files;
using IstPlatform.Reports.Sections;

namespace IstPlatform.Server.Reports;

/// <summary>Makes the files of a report. Its callers have checked that the review may be read.</summary>
internal sealed class ReportFiles(ReportCache cache, ReportComparisons comparisons, TrialReader trials)
{
    /// <summary>The section that compares the report with an earlier revision.</summary>
    public async Task<Section> ChangesAsync(Report report, int since, CancellationToken cancellation)
    {
        var (diff, differing) = await comparisons.SinceAsync(report, since, cancellation);
        return Changes.Of(report.Data, diff, differing);
    }

    /// <summary>Delivers one file at a time.</summary>
    /// <param name="only">The path of one file; null for all.</param>
    /// <exception cref="LedgerException">The report has no such file.</exception>
    public async Task WriteAsync(Report report, Section? changes, string? only, Func<string, byte[], Task> deliver,
        CancellationToken cancellation, bool brief = false)
    {
        using var turn = new SemaphoreSlim(1);
        var delivered = 0;
        var writer = new ReportWriter(report.Outline, changes, trial =>
            trials.ReadAsync(report.Edition, trial.Name, cancellation), InTurnAsync)
        {
            Only = only,
            IsBrief = brief,
            ReadSinceAdoption = () => comparisons.SinceAdoptionAsync(report, cancellation),
            ReadFits = () => cache.FitsAsync(report, cancellation),
        };
        await writer.WriteAsync(cancellation);
        if (delivered == 0)
        {
            throw new LedgerException(LedgerError.NotFound, $"this report has no file '{only}'");
        }

        async Task InTurnAsync(string path, byte[] bytes)
        {
            await turn.WaitAsync(cancellation);
            try
            {
                delivered++;
                await deliver(path, bytes);
            }
            finally
            {
                turn.Release();
            }
        }
    }
}
