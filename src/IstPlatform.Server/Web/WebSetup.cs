using IstPlatform.Ledger;
using IstPlatform.Server.Reports;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace IstPlatform.Server.Web;

/// <summary>Adds the reports and the web pages to a server.</summary>
internal static class WebSetup
{
    public static void AddTo(WebApplicationBuilder builder) =>
        builder.Services.AddSingleton<ReportCache>().AddSingleton<TrialReader>();

    public static void MapOn(WebApplication app)
    {
        app.MapGrpcService<ReportApi>();
        if (app.Services.GetRequiredService<ServerOptions>().HttpPort is not null)
        {
            MapPages(app);
            PageWarmUp.Schedule(app);
        }
    }

    /// <summary>Apart, so that a command which serves no pages loads none of their code.</summary>
    private static void MapPages(WebApplication app)
    {
        app.MapGet(Site.ScriptPath, Site.SendScriptAsync).AllowAnonymous();
        app.MapGet("/", Page<ListPages>(pages => pages.ReviewsAsync));
        app.MapGet("/progress", Page<ListPages>(pages => pages.ProgressAsync));
        app.MapGet("/reviews/{review}", Page<ReviewPages>(pages => pages.AdviceAsync));
        app.MapGet("/reviews/{review}/progress", Page<ListPages>(pages => pages.ProgressAsync));
        app.MapGet("/reviews/{review}/performance", Page<ReviewPages>(pages => pages.PerformanceAsync));
        app.MapGet("/reviews/{review}/tables", Page<ReviewPages>(pages => pages.TablesAsync));
        app.MapGet("/reviews/{review}/fits", Page<ReviewPages>(pages => pages.FitsAsync));
        app.MapGet("/reviews/{review}/trials", Page<ReviewPages>(pages => pages.TrialsAsync));
        app.MapGet("/reviews/{review}/trials/{trial}", Page<ReviewPages>(pages => pages.TrialAsync));
        app.MapGet("/reviews/{review}/history", Page<HistoryPages>(pages => pages.HistoryAsync));
        app.MapGet("/reviews/{review}/changes", Page<HistoryPages>(pages => pages.ChangesAsync));
        app.MapGet("/reviews/{review}/downloads", Page<DownloadPages>(pages => pages.ListAsync));
        app.MapGet("/reviews/{review}/downloads/{**path}", Page<DownloadPages>(pages => pages.SendAsync));
        app.MapGet("/results/{id}", Page<ResultPages>(pages => pages.ExplainAsync));
        app.MapPost("/results/{id}/replay", Page<ResultPages>(pages => pages.ReplayAsync));

        RequestDelegate Page<TPages>(Func<TPages, RequestDelegate> handler) => async context =>
        {
            try
            {
                await handler(ActivatorUtilities.CreateInstance<TPages>(app.Services))(context);
            }
            catch (LedgerException error) when (error.Error is LedgerError.NotFound or LedgerError.InvalidField && Site.IsBrowsing(context))
            {
                await Site.SendErrorAsync(context, error);
            }
        };
    }
}
