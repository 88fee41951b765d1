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
            Act = Read(call),
            RequestId = Guid.NewGuid().ToString(),
        };
        request.Act.Reason = call.Value(reason);
        var act = await (await call.ConnectAsync()).Reviews.RecordActAsync(request, cancellationToken: call.Cancellation);
        call.Out.Answer(
            () => call.Out.Paragraph($"Recorded: {VerdictsView.Describe(act)}"),
            ("description", act.Description), ("revision", act.Revision), ("author", act.Author), ("create_time", act.CreateTime),
            ("reason", act.Reason), ("lapsed", act.Lapsed));
        return ExitCode.Done;
    }

    protected abstract Act Read(Invocation call);
}

internal sealed class AcceptCommand : ActCommand
{
    private readonly Option<string> trial;

    public AcceptCommand()
        : base("accept", "Record that the committee accepts a trial's conditioning.") =>
        trial = AddOption(Flags.Text("--trial", "TRIAL", "The trial.").Required());

    public override IReadOnlyList<string> Examples => ["ist accept brydes --trial Br01 -m \"The fits match the surveys\""];

    protected override Act Read(Invocation call) => new() { AcceptConditioning = new() { Trial = call.Value(trial) } };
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

    protected override Act Read(Invocation call) =>
        new() { JudgeVerdict = new() { Trial = call.Value(trial), Variant = call.Value(variant), Grade = call.Value(grade)!.Value } };
}

internal sealed class AdoptCommand() : ActCommand("adopt", "Record that the committee adopts a revision as its advice.")
{
    public override IReadOnlyList<string> Examples => ["ist adopt brydes --revision 3 -m \"Agreed at the annual meeting\""];

    protected override Act Read(Invocation call) => new() { AdoptRevision = new() };
}
