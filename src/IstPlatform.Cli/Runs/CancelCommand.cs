using System.CommandLine;
using IstPlatform.Cli.CommandLine;
using IstPlatform.Cli.Output;
using IstPlatform.Client.V1;

namespace IstPlatform.Cli.Runs;

internal sealed class CancelCommand : IstCommand
{
    private readonly Argument<string> id;

    public CancelCommand()
        : base("cancel", "Stop a run. Its finished work is kept.") => id = AddArgument("RUN", "Its id, from `ist runs`.");

    public override IReadOnlyList<string> Examples => ["ist cancel RUN"];

    public override async Task<ExitCode> RunAsync(Invocation call)
    {
        var client = await call.ConnectAsync();
        var request = new CancelOperationRequest { Id = call.Value(id) };
        var operation = await client.Operations.CancelOperationAsync(request, cancellationToken: call.Cancellation);
        var record = RunsCommand.ToRecords([operation]);
        call.Out.Answer(
            () => call.Out.Line(operation.State == OperationState.Cancelled
                ? $"Run {operation.Id} is cancelled. Its finished work is kept."
                : $"Run {operation.Id} had already ended: {Words.Name(operation.State)}."),
            () => record,
            () => record.ToJson()[0]!);
        return ExitCode.Done;
    }
}
