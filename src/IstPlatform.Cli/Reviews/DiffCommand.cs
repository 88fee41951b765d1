using System.CommandLine;
using System.Globalization;
using IstPlatform.Cli.CommandLine;
using IstPlatform.Cli.Output;
using IstPlatform.Client.V1;

namespace IstPlatform.Cli.Reviews;

internal sealed class DiffCommand : IstCommand
{
    private readonly Argument<string> review;
    private readonly Argument<string> from;
    private readonly Argument<string> to;

    public DiffCommand()
        : base("diff", "Show the limits, advice and verdicts that differ between two revisions, and the inputs behind that.")
    {
        review = AddReviewArgument();
        from = AddArgument("A", "The number of the revision to start from.");
        to = AddArgument("B", "The number of the revision to compare with it.");
    }

    public override IReadOnlyList<string> Examples => ["ist diff brydes 1 2", "ist diff brydes 1 2 --format json"];

    public override async Task<ExitCode> RunAsync(Invocation call)
    {
        var request = new DiffRevisionsRequest { Review = call.Value(review), FromRevision = Number(from), ToRevision = Number(to) };
        var diff = await (await call.ConnectAsync()).Reviews.DiffRevisionsAsync(request, cancellationToken: call.Cancellation);
        call.Out.Answer(
            () => DiffView.Print(call.Out, diff),
            () => DiffView.ToRecords(diff),
            () => Json.Object(
                ("review", diff.ToEdition.Review), ("from", diff.FromEdition.ToJson()), ("to", diff.ToEdition.ToJson()),
                ("changes", diff.Changes), ("changed_files", diff.ChangedFiles), ("results_compared", diff.ResultsCompared),
                ("results_changed", diff.ResultsChanged), ("moved", diff.Moved), ("flipped", diff.Flipped), ("advice", diff.Advice),
                ("judged_advice", diff.JudgedAdvice), ("limits", diff.Limits),
                ("runs_only_after", diff.RunsOnlyAfter), ("runs_only_before", diff.RunsOnlyBefore)));
        return ExitCode.Done;

        int Number(Argument<string> argument) =>
            int.TryParse(call.Value(argument), CultureInfo.InvariantCulture, out var number) && number > 0
            ? number
            : throw CommandException.BadInput($"{argument.Name} must be a revision's number, 1 or more, not '{call.Value(argument)}'.");
    }
}
