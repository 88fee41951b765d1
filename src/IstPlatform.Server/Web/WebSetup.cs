using Grpc.Core;
using IstPlatform.Server.Api;
using IstPlatform.Server.Audit;
using IstPlatform.Server.Reports;
using IstPlatform.Server.Reviews;
using IstPlatform.Server.Runs;
using IstPlatform.Server.Web.Drafting;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace IstPlatform.Server.Web;

/// <summary>Adds the reports and the web pages to a server.</summary>
internal static class WebSetup
{
    public static void AddTo(WebApplicationBuilder builder, ServerOptions options)
    {
        builder.Services.AddSingleton<ReportCache>().AddSingleton<ReportComparisons>().AddSingleton<ReportFiles>()
            .AddSingleton<TrialReader>();
        if (options.HttpPort is not null)
        {
            AddPages(builder.Services);
        }
    }

    public static void MapOn(WebApplication app)
    {
        app.MapGrpcService<ReportApi>();
        if (app.Services.GetRequiredService<ServerOptions>().HttpPort is not null)
        {
            MapPages(app);
            PageWarmUp.Schedule(app);
        }
    }

    /// <summary>The pages call the services of the API themselves.</summary>
    private static void AddPages(IServiceCollection services) => services.AddSingleton<DraftStore>().AddSingleton<ListPages>()
        .AddSingleton<RunApi>().AddSingleton<OperationApi>().AddSingleton<ReviewApi>().AddSingleton<AuditApi>()
        .AddSingleton<ExplorerCache>();

    /// <summary>Apart, so that a command which serves no pages loads none of their code.</summary>
    private static void MapPages(WebApplication app)
    {
        app.UseStatusCodePages(unanswered => ErrorPage.SendUnroutedAsync(unanswered.HttpContext));
        app.MapGet(Site.ScriptPath, Site.SendScriptAsync).AllowAnonymous();
        app.MapGet(Site.FormScriptPath, Site.SendFormScriptAsync).AllowAnonymous();
        app.MapGet("/", Page<ListPages>(pages => pages.ReviewsAsync));
        app.MapGet("/progress", Page<ListPages>(pages => pages.ProgressAsync));
        app.MapGet("/reviews/{review}", Page<ReviewPages>(pages => pages.AdviceAsync));
        app.MapGet("/reviews/{review}/progress", Page<ListPages>(pages => pages.ProgressAsync));
        app.MapGet("/reviews/{review}/summary", Page<SummaryPages>(pages => pages.ShowAsync));
        app.MapGet("/reviews/{review}/explorer", Page<ExplorerPages>(pages => pages.ShowAsync));
        app.MapGet("/reviews/{review}/explorer/{part}.gz", Page<ExplorerPages>(pages => pages.SendPartAsync));
        app.MapGet(ExplorerPages.ScriptPath, ExplorerPages.SendScriptAsync).AllowAnonymous();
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
        app.MapGet("/results/{id}/replay", Page<ResultPages>(pages => pages.ReturnAsync));
        app.MapGet("/results/{id}/rows", Page<ResultPages>(pages => pages.RowsAsync));

        app.MapGet("/reviews/{review}/files", Page<FilePages>(pages => pages.ListAsync));
        app.MapGet("/reviews/{review}/files.zip", Page<FilePages>(pages => pages.PackAsync));
        app.MapGet("/reviews/{review}/files/{**path}", Page<FilePages>(pages => pages.ShowAsync));
        app.MapGet("/reviews/{review}/runs", Page<RunPages>(pages => pages.ListAsync));
        app.MapPost("/reviews/{review}/runs", Page<RunPages>(pages => pages.StartAsync));
        app.MapGet("/operations/{operation}", Page<RunPages>(pages => pages.ShowAsync));
        app.MapGet("/operations/{operation}/progress", Page<RunPages>(pages => pages.ProgressAsync));
        app.MapPost("/operations/{operation}/cancel", Page<RunPages>(pages => pages.CancelAsync));
        app.MapGet("/reviews/{review}/limits", Page<CommitteePages>(pages => pages.LimitsAsync));
        app.MapPost("/reviews/{review}/limits", Page<CommitteePages>(pages => pages.SetLimitsAsync));
        app.MapGet("/reviews/{review}/committee", Page<CommitteePages>(pages => pages.ActsAsync));
        app.MapPost("/reviews/{review}/committee", Page<CommitteePages>(pages => pages.RecordAsync));
        app.MapGet("/reviews/{review}/people", Page<PeoplePages>(pages => pages.ListAsync));
        app.MapPost("/reviews/{review}/people", Page<PeoplePages>(pages => pages.SetAsync));
        app.MapGet("/reviews/{review}/audit", Page<AuditPages>(pages => pages.ShowAsync));
        app.MapPost("/reviews/{review}/audit", Page<AuditPages>(pages => pages.VerifyAsync));
        app.MapGet("/reviews/{review}/bundle.zip", Page<AuditPages>(pages => pages.ExportAsync));

        app.MapGet("/new", Page<StartPages>(pages => pages.ShowAsync));
        app.MapGet("/templates/{template}/tables.xlsx", Page<StartPages>(pages => pages.WorkbookAsync));
        app.MapPost("/drafts", Page<StartPages>(pages => pages.StartAsync));
        app.MapPost("/reviews/{review}/drafts", Page<StartPages>(pages => pages.EditAsync));
        app.MapGet("/drafts/{draft}", Page<DraftPages>(pages => pages.ShowAsync));
        app.MapPost("/drafts/{draft}/options", Page<DraftPages>(pages => pages.SetOptionsAsync));
        app.MapPost("/drafts/{draft}/merge", Page<DraftPages>(pages => pages.MergeAsync));
        app.MapPost("/drafts/{draft}/run", Page<DraftPages>(pages => pages.RunAsync));
        app.MapPost("/drafts/{draft}/discard", Page<DraftPages>(pages => pages.DiscardAsync));
        app.MapGet("/drafts/{draft}/files.zip", Page<DraftFilePages>(pages => pages.PackAsync));
        app.MapGet("/drafts/{draft}/files/{**path}", Page<DraftFilePages>(pages => pages.ShowAsync));
        app.MapPost("/drafts/{draft}/files", Page<DraftFilePages>(pages => pages.UploadAsync));
        app.MapPost("/drafts/{draft}/remove", Page<DraftFilePages>(pages => pages.RemoveAsync));
        app.MapGet("/drafts/{draft}/edit/{**path}", Page<DraftFilePages>(pages => pages.EditAsync));
        app.MapPost("/drafts/{draft}/edit/{**path}", Page<DraftFilePages>(pages => pages.SaveAsync));

        // A page's errors get their statuses and their traces as a call's do.
        RequestDelegate Page<TPages>(Func<TPages, RequestDelegate> handler) => async context =>
        {
            try
            {
                await app.Services.GetRequiredService<CallInterceptor>().ServeAsync(
                    PageCall.ToRead(context), () => handler(ActivatorUtilities.CreateInstance<TPages>(app.Services))(context));
            }
            catch (RpcException) when (context.RequestAborted.IsCancellationRequested)
            {
                // Nobody is left to tell.
            }
        };
    }
}
