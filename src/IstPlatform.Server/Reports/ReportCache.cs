using IstPlatform.Ledger;
using IstPlatform.Ledger.Reviews;
using IstPlatform.Reports.Data;
using IstPlatform.Reports.Documents;
using IstPlatform.Reports.Sections;
using IstPlatform.Server.Results;
using IstPlatform.Server.Runs;
using IstPlatform.Server.Tables;

namespace IstPlatform.Server.Reports;

/// <summary>An edition, and the parts of its report.</summary>
internal sealed record Report(Edition Edition, Outline Outline)
{
    public ReportData Data => Outline.Data;
}

/// <summary>Gathers what a report shows, and keeps the last few. Its callers have checked that the review may be read.</summary>
internal sealed class ReportCache(Editions editions, StudyCache studies, TrialReader trials, TableExports tables)
{
    private readonly RecentItems<Identity, Report> recent = new(8);
    private readonly RecentItems<(Outline, string), Section> recentTrials = new(8);
    private readonly RecentItems<Outline, V1.FitComparison> recentFits = new(8);

    public async Task<Report> OpenAsync(Review review, V1.AsOf? asOf, CancellationToken cancellation)
    {
        var edition = await editions.OpenAsync(review, asOf, cancellation);
        var identity = new Identity(review.Id, edition.Revision.Number, edition.Seal?.Sealed.Number, edition.Review.Acts.Count,
            edition.NotReplayedHere);
        if (recent.Find(identity) is { } known)
        {
            return known with { Edition = edition }; // The review may have gained revisions since.
        }

        // The numbers come from the seal. Only the layout needs the study's files, which are read meanwhile.
        var reading = Task.Run(() => studies.StudyAsync(edition, cancellation), cancellation);
        var results = await ResultList.ReadAsync(editions, edition, cancellation);
        var verdicts = await editions.VerdictsAsync(edition, cancellation);
        var layout = await reading is { } study ? ReportLayout.Of(study) : null;
        return recent.Keep(identity, new Report(edition, new Outline(new ReportData(results, verdicts, layout))));
    }

    public async Task<Section> TrialAsync(Report report, V1.Trial trial, CancellationToken cancellation)
    {
        var key = (report.Outline, trial.Name);
        return recentTrials.Find(key)
            ?? recentTrials.Keep(key, report.Outline.Trial(trial, await trials.ReadAsync(report.Edition, trial.Name, cancellation)));
    }

    public async Task<V1.FitComparison> FitsAsync(Report report, CancellationToken cancellation) => recentFits.Find(report.Outline)
        ?? recentFits.Keep(report.Outline, await tables.CompareFitsAsync(report.Edition, [], withData: true, cancellation));

    /// <summary>All that an edition's report can differ by.</summary>
    private sealed record Identity(string Review, int Revision, int? Seal, int Acts, bool NotReplayedHere);
}
