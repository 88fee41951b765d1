using System.CommandLine;
using Grpc.Core;
using IstPlatform.Cli.CommandLine;
using IstPlatform.Cli.Output;
using IstPlatform.Client.V1;

namespace IstPlatform.Cli.Reports;

internal sealed class ReportCommand : IstCommand
{
    private const string UsualFolder = "report";

    private readonly Argument<string> review;
    private readonly Option<string> output;
    private readonly Option<int?> compare;
    private readonly AsOfFlags asOf;

    public ReportCommand()
        : base("report", "Write tables and plots as index.html, results.xlsx, SVG, PNG and CSV.")
    {
        review = AddReviewArgument();
        output =
            AddOption(Flags.Text("--out", "DIR", $"The folder to write. An earlier report there is replaced. Default: {UsualFolder}."));
        compare = AddOption(Flags.Whole("--compare", "Add what changed since that revision.", 1));
        asOf = new AsOfFlags(this);
    }

    public override IReadOnlyList<string> Examples =>
        ["ist report brydes --out report", "ist report brydes --out report --compare 1", "ist report brydes --revision 2 --out as-it-was"];

    public override async Task<ExitCode> RunAsync(Invocation call)
    {
        var request =
            new RenderReportRequest { Review = call.Value(review), AsOf = asOf.Read(call), CompareRevision = call.Value(compare) ?? 0 };
        using var folder = new ReportFolder(call.Value(output) ?? UsualFolder);
        var client = (await call.ConnectAsync()).Reports;
        using var rendering = client.RenderReport(request, cancellationToken: call.Cancellation);
        var edition = new Edition();
        await foreach (var message in rendering.ResponseStream.ReadAllAsync(call.Cancellation))
        {
            if (message.Edition is null)
            {
                folder.Append(message.Path, message.Chunk.Memory);
            }

            edition = message.Edition ?? edition;
        }

        var (files, page) = (folder.Commit(), folder.PathOf("index.html"));
        call.Out.Answer(
            () =>
            {
                call.Out.Title(edition);
                call.Out.Gap();
                call.Out.Line($"Wrote {Words.Count(files.Count, "file")}. Open {page}");
                call.Out.Seal(edition);
            },
            () => new Records(["file"], files.Select(file => new object?[] { folder.PathOf(file) })),
            () => edition.ToJson(("index", page), ("files", files)));
        return ExitCode.Done;
    }
}
