using IstPlatform.Reports.Summarising;
using IstPlatform.Server.Access;
using IstPlatform.Server.Reports;
using Microsoft.AspNetCore.Http;

namespace IstPlatform.Server.Web;

/// <summary>The two printed pages for those who decide.</summary>
internal sealed class SummaryPages(ReviewAccess access, ReportCache cache, ReportComparisons comparisons)
{
    public async Task ShowAsync(HttpContext context)
    {
        var visit = await ReviewPageRequest.OpenAsync(context, access, cache);
        var blocks = SummarySheets.Of(visit.Data, await comparisons.SinceAdoptionAsync(visit.Report, context.RequestAborted));
        await visit.SendAsync(SummarySheets.Title, blocks, hasWarnings: true);
    }
}
