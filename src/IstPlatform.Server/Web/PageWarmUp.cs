using IstPlatform.Ledger.Reviews;
using IstPlatform.Reports.Documents;
using IstPlatform.Reports.Sections;
using IstPlatform.Server.Access;
using IstPlatform.Server.Audit;
using IstPlatform.Server.Reports;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace IstPlatform.Server.Web;

/// <summary>
/// Makes the main pages of the review that was last worked on, and throws them away. Most of a first request's time goes in compiling
/// code and filling caches, and a server can do both before a reader comes.
/// </summary>
internal sealed class PageWarmUp(ReviewAccess access, ReportCache cache, Auditor auditor)
{
    /// <summary>Nothing that it reads is sent, and the pages check access before they use a cache.</summary>
    private static readonly Caller Reader = new("", IsAdmin: true);

    /// <summary>Only for a server that is there to stay. A failure is ignored: the page that meets it again reports it.</summary>
    public static void Schedule(WebApplication app)
    {
        if (app.Services.GetRequiredService<ServerOptions>().StartSilo)
        {
            var stopping = app.Lifetime.ApplicationStopping;
            app.Lifetime.ApplicationStarted.Register(() =>
                _ = Task.Run(() => ActivatorUtilities.CreateInstance<PageWarmUp>(app.Services).RunAsync(stopping), stopping));
        }
    }

    private async Task RunAsync(CancellationToken cancellation)
    {
        if (await access.ListOperationsAsync(Reader, "", "", 1, cancellation) is not [var last])
        {
            return;
        }

        var report = await cache.OpenAsync(await access.GetAsync(Reader, last.Review, Role.Reader, cancellation), null, cancellation);
        var (data, outline) = (report.Data, report.Outline);
        Write([.. Warnings.Of(data, data.Trials, null), outline.Advice, outline.Notes, outline.Failures]);
        if (data.Trials is [var trial, ..])
        {
            Write([await cache.TrialAsync(report, trial, cancellation), outline.Performance, outline.Tables]);
        }

        if (data.Listed.Runs.SelectMany(run => run.Results).FirstOrDefault() is { } result)
        {
            var explained = await auditor.ExplainAsync(Reader, result.Id, 0, cancellation);
            Write([.. ResultStory.Subject(data, explained), .. ResultStory.Steps(explained)]);
        }

        void Write(Block[] blocks) => new Page("", data.Edition) { Head = new() }
            .ToBytes(new BlockWriter(new Markup(), new Addresses { Variant = data.StyleOf }).Write(blocks));
    }
}
