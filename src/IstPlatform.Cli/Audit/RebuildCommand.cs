using IstPlatform.Cli.CommandLine;
using IstPlatform.Cli.Output;
using IstPlatform.Client.V1;

namespace IstPlatform.Cli.Audit;

internal sealed class RebuildCommand()
    : IstCommand("rebuild", "Rebuild the tables that serve queries from the events. No event or artifact changes.")
{
    public override IReadOnlyList<string> Examples => ["ist rebuild --data ./ledger"];

    public override async Task<ExitCode> RunAsync(Invocation call)
    {
        var client = await call.ConnectAsync();
        var done = await client.Admin.RebuildQueryTablesAsync(new RebuildQueryTablesRequest(), cancellationToken: call.Cancellation);
        call.Out.Answer(
            () => call.Out.Line(
                $"Rebuilt the query tables of {Words.Count(done.Reviews, "review")} from {Words.Count(done.Events, "event")}."),
            ("reviews", done.Reviews), ("events", done.Events));
        return ExitCode.Done;
    }
}
