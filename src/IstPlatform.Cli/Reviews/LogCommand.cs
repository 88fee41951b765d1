using System.CommandLine;
using IstPlatform.Cli.CommandLine;
using IstPlatform.Cli.Limits;
using IstPlatform.Cli.Output;
using IstPlatform.Client.V1;
using IstPlatform.Reports;

namespace IstPlatform.Cli.Reviews;

internal sealed class LogCommand : IstCommand
{
    private const int MostChangesShown = 20;

    private readonly Argument<string> review;

    public LogCommand()
        : base("log", "Show who changed what and why, with the seals, the real limits and the committee's acts, newest first.") =>
            review = AddReviewArgument();

    public override IReadOnlyList<string> Examples => ["ist log brydes", "ist log brydes --format json"];

    public override async Task<ExitCode> RunAsync(Invocation call)
    {
        var client = await call.ConnectAsync();
        var entries = await Paging.AllAsync<LogEntry>(async token =>
        {
            var request = new ListLogEntriesRequest { Review = call.Value(review), PageSize = int.MaxValue, PageToken = token };
            var page = await client.Reviews.ListLogEntriesAsync(request, cancellationToken: call.Cancellation);
            return (page.Entries, page.NextPageToken);
        });
        var records = new Records(
            [
                "create_time", "author", "revision", "kind", "reason", "description", "changes", "reconditioned_trials", "seal", "lapsed",
                "limits",
            ],
            entries.Select(each => new object?[]
            {
                each.CreateTime, each.Author, each.Revision,
                each.Revised is not null ? "revision" : each.Sealed is not null ? "seal" : "act",
                each.Revised?.Reason ?? each.Act?.Reason, Headline(each), each.Revised is { } revised ? Changes(revised) : null,
                each.Revised?.ReconditionedTrials, each.Sealed?.Code, each.Act?.Lapsed, each.Limits is { } set ? Lines(set) : null,
            }));
        call.Out.Answer(() => entries.ForEach(entry => Print(call.Out, entry)), () => records, records.ToJson);
        return ExitCode.Done;
    }

    private static string Headline(LogEntry entry) => entry switch
    {
        { Revised: { } revision } => $"Revision {revision.Number}"
            + (revision.HasReplicates ? $", with --replicates {revision.Replicates}" : "")
            + (revision.HasSeed ? $", with --seed {revision.Seed}" : ""),
        { Sealed: { } seal } =>
            $"Seal {seal.Code} of revision {seal.Revision}: {seal.RunsCovered} of {Words.Count(seal.RunsRequired, "run")}"
            + (entry.Limits is { } set ? $", and the real limits under {set.Variant} from {set.FirstYear}" : ""),
        { Act: { } act } => $"{Words.Capital(act.Description)}{(act.Lapsed ? " (LAPSED)" : "")}",
        _ => "An entry that only a later release can show",
    };

    private static List<string> Changes(Revision revision) =>
        revision.Number > 1 ? ChangeView.Describe(revision.Changes, revision.ChangedFiles) : [];

    /// <summary>The limits as one list, for CSV and JSON.</summary>
    private static List<string> Lines(CatchLimits limits) =>
    [
        .. LimitBlock.Of([limits]).SelectMany(block => block.Rows).SelectMany(row => row.ByYear.OfType<AreaLimit>(),
            (row, each) => $"{row.Area}, {each.Year}: {Words.Short(each.Limit)} {row.Mark}".TrimEnd()),
        .. limits.Discredited.Length > 0 ? [limits.Discredited] : Array.Empty<string>(),
    ];

    private static void Print(Printer output, LogEntry entry)
    {
        output.Heading(Headline(entry));
        output.Line($"  {Words.Time(entry.CreateTime)}, by {entry.Author}");
        if ((entry.Revised?.Reason ?? entry.Act?.Reason) is { Length: > 0 } reason)
        {
            output.Paragraph(reason, "  Reason: ");
        }

        RealLimitsView.PrintBlocks(output, entry.Limits is null ? [] : [entry.Limits]);
        if (entry.Revised is not { } revision)
        {
            return;
        }

        output.Items(Changes(revision), MostChangesShown, listedBy: "`ist diff`");
        if (revision.Number > 1 && revision.ReconditionedTrials.Count > 0)
        {
            output.Paragraph(string.Join(", ", revision.ReconditionedTrials), "  Reconditions: ");
        }
    }
}
