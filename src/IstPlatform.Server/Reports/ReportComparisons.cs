using IstPlatform.Reports.Summarising;
using IstPlatform.Server.Results;
using IstPlatform.Server.Reviews;

namespace IstPlatform.Server.Reports;

/// <summary>Sets a report's edition against another revision of its review.</summary>
internal sealed class ReportComparisons(Editions editions)
{
    /// <summary>What has changed since a revision, and every result that differs at all.</summary>
    public async Task<(V1.RevisionDiff Diff, List<V1.MovedResult> Differing)> SinceAsync(
        Report report, int revision, CancellationToken cancellation)
    {
        var comparison = new Comparison(editions, await OpenAsync(report, revision, cancellation), report.Edition) { Differing = [] };
        return (await comparison.DescribeAsync(cancellation), comparison.Differing);
    }

    /// <summary>Null where no earlier revision has been adopted.</summary>
    public async Task<V1.RevisionDiff?> SinceAdoptionAsync(Report report, CancellationToken cancellation)
    {
        if (SummaryChanges.EarlierAdoption(report.Data) is not { } adoption)
        {
            return null;
        }

        var adopted = await OpenAsync(report, adoption.Revision, cancellation);
        return await new Comparison(editions, adopted, report.Edition).DescribeAsync(cancellation);
    }

    private Task<Edition> OpenAsync(Report report, int revision, CancellationToken cancellation) =>
        editions.OpenAsync(report.Edition.Review, new V1.AsOf { Revision = revision }, cancellation);
}
