using System.CommandLine;
using IstPlatform.Cli.CommandLine;
using IstPlatform.Cli.Limits;
using IstPlatform.Client.V1;

namespace IstPlatform.Cli.Runs;

internal sealed class WatchCommand : IstCommand
{
    private readonly Argument<string> id;
    private readonly Option<bool> details;

    public WatchCommand()
        : base("watch", "Follow a run to its end and show its outcome. Ctrl-C leaves it running.")
    {
        id = AddArgument("RUN", "Its id, from `ist runs`.");
        details = AddOption(RunCommand.DetailsFlag());
    }

    public override IReadOnlyList<string> Examples => ["ist watch RUN", "ist watch RUN --server http://localhost:5080"];

    public override async Task<ExitCode> RunAsync(Invocation call)
    {
        var client = await call.ConnectAsync();
        var request = new GetOperationRequest { Id = call.Value(id) };
        var found = await client.Operations.GetOperationAsync(request, cancellationToken: call.Cancellation);
        var ended = await OperationFollower.WatchAsync(client, found, call.Cancellation);
        switch (ended.ResultCase)
        {
            case Operation.ResultOneofCase.Tuning:
                return TuneCommand.Print(call.Out, ended);
            case Operation.ResultOneofCase.Limits:
                RealLimitsView.Print(call.Out, ended.Limits);
                return ExitCode.Done;
            default:
                await RunCommand.PrintAsync(call, ended, [.. ended.Run.Trials.Select(work => work.Trial)], [], call.Value(details));
                RunCommand.RequireUsableTrials(ended.Run);
                return ExitCode.Done;
        }
    }
}
