using System.CommandLine;
using IstPlatform.Cli.CommandLine;
using IstPlatform.Cli.Results;
using IstPlatform.Client.V1;

namespace IstPlatform.Cli.Reviews;

/// <summary>Records an act of the committee, with its author and reason.</summary>
internal abstract class ActCommand : IstCommand
{
    private readonly Argument<string> review;
    private readonly Option<string> reason;
    private readonly Option<int?> revision;

    protected ActCommand(string name, string description)
        : base(name, description)
    {
        review = AddReviewArgument();
        reason = AddOption(Flags.Reason("The committee's reason.").Required());
        revision = AddOption(Flags.Whole("--revision", "The revision that the committee looked at. Default: the latest.", 1));
    }

    public override async Task<ExitCode> RunAsync(Invocation call)
    {
        var request = new RecordActRequest
        {
            Review = call.Value(review),
            Revision = call.Value(revision) ?? 0,
            RequestId = Guid.NewGuid().ToString(),
        };
        request.Act = await ReadAsync(call, request);
        request.Act.Reason = call.Value(reason);
        var act = await (await call.ConnectAsync()).Reviews.RecordActAsync(request, cancellationToken: call.Cancellation);
        act.Description = string.Join(", ", [act.Description, .. request.Act.AcceptConditioning?.MoreTrials ?? []]);
        call.Out.Answer(
            () => call.Out.Paragraph($"Recorded: {VerdictsView.Describe(act)}"),
            ("description", act.Description), ("revision", act.Revision), ("author", act.Author), ("create_time", act.CreateTime),
            ("reason", act.Reason), ("lapsed", act.Lapsed));
        return ExitCode.Done;
    }

    /// <param name="request">Names the review and the revision.</param>
    protected abstract Task<Act> ReadAsync(Invocation call, RecordActRequest request);
}

internal sealed class AcceptCommand : ActCommand
{
    private readonly Option<string[]> trials =
        Flags.Names("--trial", "The trials. Each gets an act of its own, under one seal.").Required();

    public AcceptCommand()
        : base("accept", "Record that the committee accepts the conditioning of some trials.")
    {
        trials.Aliases.Add("--trials");
        Add(trials);
    }

    public override IReadOnlyList<string> Examples => ["ist accept brydes --trials Br01,Br02 -m \"The fits match the surveys\""];

    protected override Task<Act> ReadAsync(Invocation call, RecordActRequest request)
    {
        var names = call.Value(trials)!;
        return Task.FromResult(new Act { AcceptConditioning = new() { Trial = names[0], MoreTrials = { names[1..] } } });
    }
}

internal sealed class JudgeCommand : ActCommand
{
    private readonly Option<string> trial;
    private readonly Option<string> variant;
    private readonly Option<Grade?> grade;

    public JudgeCommand()
        : base("judge", "Record a verdict that the committee reached by judgement. It stands beside the computed one.")
    {
        trial = AddOption(Flags.Text("--trial", "TRIAL", "The trial.").Required());
        variant = AddOption(Flags.Text("--variant", "VARIANT", "The variant.").Required());
        grade = AddOption(Flags.Choice<Grade>(
            "--verdict", "Acceptable, borderline or unacceptable.",
            ("A", Grade.Acceptable), ("B", Grade.Borderline), ("U", Grade.Unacceptable)).Required());
    }

    public override IReadOnlyList<string> Examples =>
        ["ist judge brydes --trial Br11 --variant V2 --verdict A -m \"Only just below the threshold\""];

    protected override Task<Act> ReadAsync(Invocation call, RecordActRequest request) => Task.FromResult(new Act
    {
        JudgeVerdict = new() { Trial = call.Value(trial), Variant = call.Value(variant), Grade = call.Value(grade)!.Value },
    });
}

internal sealed class AdoptCommand : ActCommand
{
    private readonly Option<string> variant;
    private readonly Option<int?> year;
    private readonly Option<string[]> limits;

    public AdoptCommand()
        : base("adopt", "Record that the committee adopts a revision as its advice, and with it a variant and its real limits.")
    {
        variant = AddOption(Flags.Text("--variant", "VARIANT", "The variant that the committee chose."));
        year =
            AddOption(Flags.Whole("--year", "With --variant: adopts the limits that `ist limit` set from this year.", -9999, 9999, "YEAR"));
        limits = AddOption(Flags.Names("--limits", "Adopts the real limits with these ids."));
    }

    public override IReadOnlyList<string> Examples =>
    [
        "ist adopt brydes --revision 3 -m \"Agreed at the annual meeting\"",
        "ist adopt brydes --variant V1 --year 2006 -m \"Agreed at the annual meeting\"",
    ];

    protected override async Task<Act> ReadAsync(Invocation call, RecordActRequest request)
    {
        var adoption = new AdoptRevision { Variant = call.Value(variant) ?? "", Limits = { call.Value(limits) ?? [] } };
        if (call.Value(year) is { } first)
        {
            adoption.Limits.Add(await IdOfLimitsAsync(call, request, first));
        }

        return new Act { AdoptRevision = adoption };
    }

    private async Task<string> IdOfLimitsAsync(Invocation call, RecordActRequest request, int first)
    {
        var chosen = call.Value(variant) ?? throw CommandException.BadInput("--year goes with --variant.");
        var asOf = request.Revision > 0 ? new AsOf { Revision = request.Revision } : null;
        var results = await (await call.ConnectAsync()).Results.ListResultsAsync(
            new ListResultsRequest { Review = request.Review, AsOf = asOf, Variants = { chosen }, PageSize = 1 },
            cancellationToken: call.Cancellation);
        return results.Limits.LastOrDefault(each => each.Variant == chosen && (each.FirstYear == first || each.Year == first))?.Id
            ?? throw CommandException.BadInput($"Revision {results.Edition.Revision} has no limits under {chosen} from {first}. "
                + "`ist limit --review` sets them.");
    }
}
