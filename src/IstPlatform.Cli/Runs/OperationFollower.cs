using Grpc.Core;
using IstPlatform.Cli.CommandLine;
using IstPlatform.Cli.Output;
using IstPlatform.Client;
using IstPlatform.Client.V1;

namespace IstPlatform.Cli.Runs;

/// <summary>Follows an operation to its end, showing its progress.</summary>
internal static class OperationFollower
{
    private const string GoesOn = "Finished work is kept, and the same command goes on from there.";

    /// <summary>Follows an operation that this command started, so that Ctrl-C cancels it.</summary>
    /// <exception cref="CommandException">It did not succeed.</exception>
    public static async Task<Operation> OwnAsync(Invocation call, Operation operation)
    {
        var client = await call.ConnectAsync();
        try
        {
            return await WatchAsync(client, operation, call.Cancellation);
        }
        catch (Exception error) when (error is RpcException or OperationCanceledException && call.Cancellation.IsCancellationRequested)
        {
            try
            {
                var request = new CancelOperationRequest { Id = operation.Id };
                await client.Operations.CancelOperationAsync(request, deadline: DateTime.UtcNow.AddSeconds(30));
            }
            catch (RpcException)
            {
                Messages.Line($"The server did not confirm that it has stopped. If `ist runs` shows it running: ist cancel {operation.Id}");
            }

            throw new CommandException(ExitCode.Interrupted, $"Stopped. {GoesOn}");
        }
    }

    /// <summary>Follows an operation, which goes on if this is cancelled.</summary>
    /// <exception cref="CommandException">It did not succeed.</exception>
    public static async Task<Operation> WatchAsync(IstClient client, Operation operation, CancellationToken cancellation)
    {
        var ended = operation.Done
            ? operation
            : await ProgressDisplay.ShowAsync(report => client.WaitAsync(operation, report, cancellation));
        return ended.State == OperationState.Succeeded ? ended : throw CommandException.Failed(Describe(ended));
    }

    private static IEnumerable<string> Describe(Operation operation)
    {
        yield return operation.State switch
        {
            OperationState.Cancelled => "The run was cancelled.",
            OperationState.Superseded =>
                $"Revision {operation.Revision} was superseded by a newer one, which keeps the work that still applies.",
            OperationState.Interrupted => "The server stopped during the run.",
            OperationState.Failed when operation.FailedAttempts.Count > 0 => "Some computations failed; the next run tries them again.",
            _ => operation.Error?.Message ?? "The run failed.",
        };
        foreach (var attempt in operation.FailedAttempts)
        {
            yield return Terminal.Plain($"  {attempt.What}:");
            foreach (var line in attempt.Error.Split('\n'))
            {
                yield return Terminal.Plain($"    {line}");
            }
        }

        if (operation.State != OperationState.Superseded)
        {
            yield return GoesOn;
        }
    }
}
