using System.CommandLine;
using System.Globalization;
using IstPlatform.Cli.CommandLine;
using IstPlatform.Cli.Output;
using IstPlatform.Client.V1;

namespace IstPlatform.Cli.Audit;

internal sealed class ReplayCommand : IstCommand
{
    private readonly Argument<string> id;
    private readonly Option<int?> workers;
    private readonly EngineFlags engines;

    public ReplayCommand()
        : base("replay", "Recompute a result from the recorded files alone, conditioning included, and compare bits.")
    {
        id = AddArgument("ID", AuditCommands.IdHelp);
        workers = AddOption(Flags.Workers());
        engines = new EngineFlags(this);
    }

    public override IReadOnlyList<string> Examples => ["ist replay k3f9x2ab7cmq-12", "ist replay k3f9x2ab7cmq-12 --engine /opt/ist-0.1.0"];

    public override async Task<ExitCode> RunAsync(Invocation call)
    {
        var request = new ReplayResultRequest { Id = call.Value(id), Workers = call.Value(workers) ?? 0, Leave = engines.Leave(call) };
        var client = await call.ConnectAsync(workers: call.Value(workers));
        var replay = (await AuditFollower.FollowAsync(
            client.Audit.WatchReplay(new() { Request = request }, cancellationToken: call.Cancellation),
            async () => new() { Replay = await client.Audit.ReplayResultAsync(request, cancellationToken: call.Cancellation) })).Replay;
        var record = new Records(
            [
                "id", "identical", "subject", "revision", "release", "largest_difference", "largest_relative_difference", "description",
                "recorded_engine", "engine", "engine_trust",
            ],
            [
                [
                    replay.Id, replay.Identical, replay.Subject, replay.Revision, replay.Release, replay.LargestDifference,
                    replay.LargestRelativeDifference, replay.Description, replay.RecordedEngine, replay.Engine?.Hash,
                    Words.Code(replay.Engine?.Trust ?? EngineTrust.Unspecified),
                ],
            ]);
        call.Out.Answer(() => Print(call.Out, replay), () => record, () => Json.Fields(replay));
        return replay.Identical ? ExitCode.Done : ExitCode.Failed;
    }

    private static void Print(Printer output, Replay replay)
    {
        var outcome = replay.Identical ? "identical" : replay.CouldNotRun ? "could not be replayed" : "NOT REPRODUCED";
        output.Heading($"{replay.Id}: {outcome}");
        output.Paragraph($"Replayed {replay.Subject} from the files of revision {replay.Revision}: {replay.Description}.");
        if (replay.Engine is { Trust: EngineTrust.ThisBuild } own)
        {
            output.Paragraph($"{own.Description}.");
        }

        if (replay.Recorded is not { } recorded)
        {
            return;
        }

        var table = new TextTable(
            1, Column.Text($"{recorded.Statistic} of {recorded.Scope}"), Column.Number("5%"), Column.Number(
                "Median"), Column.Number("95%"));
        foreach (var (name, result) in new[] { ("recorded", recorded), ("recomputed", replay.Recomputed) }.Where(
            row => row.Item2 is not null))
        {
            table.Add(name, InFull(result.P05), InFull(result.Median), InFull(result.P95));
        }

        output.Gap();
        output.Table(table);

        static string InFull(Percentile percentile) => percentile.Value.ToString("R", CultureInfo.InvariantCulture);
    }
}
