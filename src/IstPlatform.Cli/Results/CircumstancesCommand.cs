using System.CommandLine;
using IstPlatform.Cli.CommandLine;
using IstPlatform.Cli.Output;
using IstPlatform.Client.V1;

namespace IstPlatform.Cli.Results;

internal sealed class CircumstancesCommand : IstCommand
{
    private readonly Argument<string> review;
    private readonly AsOfFlags asOf;
    private readonly Option<string> variant;

    public CircumstancesCommand()
        : base("circumstances", "Say whether new real data lie outside the range that the adopted revision projected.")
    {
        review = AddReviewArgument();
        asOf = new AsOfFlags(this);
        variant = AddOption(Flags.Text("--variant", "NAME", "The variant that is in force, if not the one that was adopted."));
    }

    public override IReadOnlyList<string> Examples => ["ist circumstances tuna", "ist circumstances brydes --variant V1 --format csv"];

    public override async Task<ExitCode> RunAsync(Invocation call)
    {
        var request = new CheckCircumstancesRequest
        {
            Review = call.Value(review),
            AsOf = asOf.Read(call),
            Variant = call.Value(variant) ?? ""
        };
        var found = await (await call.ConnectAsync()).Results.CheckCircumstancesAsync(request, cancellationToken: call.Cancellation);
        var rows = CircumstancesView.ToRecords(found);
        call.Out.Answer(
            () =>
            {
                call.Out.Title(found.Edition);
                CircumstancesView.Print(call.Out, found);
                call.Out.Notes(found.Edition.Notes);
                call.Out.Seal(found.Edition);
            },
            () => rows,
            () => found.Edition.ToJson(
                ("adopted_revision", found.AdoptedRevision), ("variant", found.Variant), ("trials", found.Trials),
                ("interval", found.Interval), ("exceptional", CircumstancesView.Outside(found).Count > 0), ("observations", rows),
                ("remarks", found.Remarks)));
        call.Out.WarnBesideCsv(found.Edition);
        foreach (var remark in call.Out.Format == Format.Csv ? found.Remarks.ToList() : [])
        {
            Messages.Line(remark);
        }

        return ExitCode.Done;
    }
}
