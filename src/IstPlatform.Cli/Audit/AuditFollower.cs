using Grpc.Core;
using IstPlatform.Cli.Output;
using IstPlatform.Cli.Runs;
using IstPlatform.Client.V1;

namespace IstPlatform.Cli.Audit;

/// <summary>Shows the progress of a replay or a verification.</summary>
internal static class AuditFollower
{
    public static Task<T> ShowAsync<T>(Func<Action<AuditUpdate>, Task<T>> follow) => ProgressDisplay.ShowAsync<T>(
        show => follow(update => show(update.Total > 0 ? (double)update.Done / update.Total : 0, Describe(update))));

    /// <summary>Gives the last update, which has the answer.</summary>
    /// <param name="askPlainly">For a server of release 0.1.0, which reports no progress.</param>
    public static Task<AuditUpdate> FollowAsync(AsyncServerStreamingCall<AuditUpdate> watch, Func<Task<AuditUpdate>> askPlainly) =>
        ShowAsync(async report =>
        {
            using (watch)
            {
                try
                {
                    while (await watch.ResponseStream.MoveNext())
                    {
                        if (watch.ResponseStream.Current is { AnswerCase: not AuditUpdate.AnswerOneofCase.None } last)
                        {
                            return last;
                        }

                        report(watch.ResponseStream.Current);
                    }

                    throw new IOException("The server gave no answer.");
                }
                catch (RpcException error) when (error.StatusCode == StatusCode.Unimplemented)
                {
                    return await askPlainly();
                }
            }
        });

    private static string Describe(AuditUpdate update) =>
        (update.Total > 0 ? $"{update.Done}/{update.Total} {Terminal.Plain(update.Subject)}" : "reading the history")
        + (update.Replicates > 0 ? $", {update.Replicates} fits and projections" : "");
}
