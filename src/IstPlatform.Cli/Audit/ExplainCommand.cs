using System.CommandLine;
using IstPlatform.Cli.CommandLine;
using IstPlatform.Cli.Output;
using IstPlatform.Client.V1;

namespace IstPlatform.Cli.Audit;

internal sealed class ExplainCommand : IstCommand
{
    private readonly Argument<string> id;
    private readonly Option<int?> replicate;
    private readonly Option<bool> rows;
    private readonly EngineFlags engines;

    public ExplainCommand()
        : base("explain", "Trace a result back through its run, replicates and revision to the data rows.")
    {
        id = AddArgument("ID", AuditCommands.IdHelp);
        replicate = AddOption(
            Flags.Whole("--replicate", "Go on down to this replicate's fit, and each year's surveys, rules and limits.", 1));
        rows = AddOption(Flags.Switch("--rows", "List every data cell, and not only the lines that hold them."));
        engines = new EngineFlags(this);
    }

    public override IReadOnlyList<string> Examples =>
        ["ist explain k3f9x2ab7cmq-12", "ist explain k3f9x2ab7cmq-12 --replicate 7 --format csv"];

    public override async Task<ExitCode> RunAsync(Invocation call)
    {
        var request = new ExplainResultRequest { Id = call.Value(id), Replicate = call.Value(replicate) ?? 0, Leave = engines.Leave(call) };
        var found = await (await call.ConnectAsync()).Audit.ExplainResultAsync(request, cancellationToken: call.Cancellation);
        call.Out.Answer(() => ExplanationView.Print(call.Out, found, call.Value(rows)),
            () => Csv(found, call.Value(rows)), () => Json.Fields(found));
        call.Out.WarnBesideCsv(found.Edition);
        if (call.Out.Format == Format.Csv)
        {
            found.Caveats.ToList().ForEach(Messages.Line);
        }

        return ExitCode.Done;
    }

    /// <summary>A CSV file holds one table: the finest that was asked for.</summary>
    private static Records Csv(Explanation found, bool rows)
    {
        if (found.Replicate is not null)
        {
            return new Records(["year", "scope", "item", "value", "note"],
                found.Details.Select(each => new object[] { each.Year, each.Scope, each.Item, each.Value, each.Note }));
        }

        if (rows)
        {
            return new Records(["use", "file", "line", "subject", "value"], found.Sources.SelectMany(
                source => source.Data, (source, datum) =>
                    new object[] { source.Use, source.File, datum.Line, datum.Subject, datum.Value }));
        }

        return new Records(
            ["what", "kind", "version", "key", "revision", "author", "create_time", "operation_id", "trace_id", "release", "engine"],
            found.Lineage.Select(each => new object[]
            {
                each.What, each.Kind, each.Version, each.Key, each.Revision, each.Author, each.CreateTime,
                each.OperationId, each.TraceId, each.Release, each.Engine,
            }));
    }
}
