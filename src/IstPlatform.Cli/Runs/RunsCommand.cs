using System.CommandLine;
using IstPlatform.Cli.CommandLine;
using IstPlatform.Cli.Connections;
using IstPlatform.Cli.Output;
using IstPlatform.Client.V1;

namespace IstPlatform.Cli.Runs;

internal sealed class RunsCommand : IstCommand
{
    private readonly Argument<string> review;

    public RunsCommand()
        : base("runs", "List runs, tunings and limit calculations, newest first.") =>
        review = AddArgument("REVIEW", "Only this review's.", optional: true);

    public override IReadOnlyList<string> Examples => ["ist runs", "ist runs brydes --format json"];

    public static Records ToRecords(IEnumerable<Operation> operations) => new(
        ["id", "review", "revision", "kind", "state", "fraction", "author", "create_time", "end_time", "trace_id"],
        operations.Select(each => new object?[]
        {
            each.Id, each.Review, each.Revision, each.Kind, each.State, each.Progress?.Fraction, each.Author, each.CreateTime, each.EndTime,
            each.TraceId,
        }));

    public override async Task<ExitCode> RunAsync(Invocation call)
    {
        var client = await call.ConnectAsync(call.Value(review).Length > 0 ? LedgerAccessMode.ExistingLedger : LedgerAccessMode.AnyLedger);
        var operations = await Paging.AllAsync<Operation>(async token =>
        {
            var request = new ListOperationsRequest { Review = call.Value(review), PageSize = int.MaxValue, PageToken = token };
            var page = await client.Operations.ListOperationsAsync(request, cancellationToken: call.Cancellation);
            return (page.Operations, page.NextPageToken);
        });
        call.Out.Answer(() => Print(call.Out, operations), () => ToRecords(operations), () => ToRecords(operations).ToJson());
        return ExitCode.Done;
    }

    private static void Print(Printer output, List<Operation> operations)
    {
        if (operations.Count == 0)
        {
            output.Line("There are no runs yet.");
            return;
        }

        var table = new TextTable(
            1, Column.Text("Id"), Column.Text("Review"), Column.Number("Revision"), Column.Text("Kind"), Column.Text("State"),
            Column.Text("Started"), Column.Text("By"));
        foreach (var each in operations)
        {
            var state = Words.Name(each.State)
                + (each is { Done: false, Progress: { } progress } ? " " + Words.Percent(progress.Fraction) : "");
            table.Add(each.Id, each.Review, $"{each.Revision}", Words.Name(each.Kind), state, Words.Time(each.CreateTime), each.Author);
        }

        output.Table(table);
    }
}
