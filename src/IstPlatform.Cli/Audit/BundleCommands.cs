using System.CommandLine;
using Grpc.Core;
using IstPlatform.Cli.CommandLine;
using IstPlatform.Cli.Connections;
using IstPlatform.Cli.Output;
using IstPlatform.Client.V1;

namespace IstPlatform.Cli.Audit;

internal sealed class ExportCommand : IstCommand
{
    private readonly Argument<string> review;
    private readonly Option<string> path;
    private readonly Option<bool> force;
    private readonly Option<bool> noEngines;
    private readonly Option<bool> withModels;

    public ExportCommand()
        : base("export", "Write a review's whole history as one zip file, which is also an RO-Crate.")
    {
        review = AddReviewArgument();
        path = AddOption(Flags.Text("--out", "FILE", "Where to write it.").Required());
        force = AddOption(Flags.Switch("--force", "Replace that file if it exists."));
        noEngines = AddOption(Flags.Switch("--no-engines", "Leave out the engines that computed its results."));
        withModels = AddOption(Flags.Switch("--with-models", "Also carry the engines that hold a model from `ist model add`."));
    }

    public override IReadOnlyList<string> Examples => ["ist export brydes --out brydes.zip"];

    public override async Task<ExitCode> RunAsync(Invocation call)
    {
        var (name, target) = (call.Value(review), OutputFile.Checked(call.Value(path)!, call.Value(force), "review.zip"));
        var client = await call.ConnectAsync();
        var found = await client.Reviews.GetReviewAsync(new GetReviewRequest { Review = name }, cancellationToken: call.Cancellation);
        var request = new ExportReviewRequest { Review = found.Id, NoEngines = call.Value(noEngines), WithModels = call.Value(withModels) };
        var (carried, absent) = (new List<string>(), new List<string>());
        await OutputFile.WriteAsync(target, call.Value(force), async file =>
        {
            using var export = client.Audit.ExportReview(request, cancellationToken: call.Cancellation);
            await foreach (var part in export.ResponseStream.ReadAllAsync(call.Cancellation))
            {
                carried.AddRange(part.Engines);
                absent.AddRange(part.AbsentEngines);
                await file.WriteAsync(part.Chunk.Memory, call.Cancellation);
            }
        });

        var bytes = new FileInfo(target).Length;
        call.Out.Answer(
            () =>
            {
                call.Out.Line($"Wrote {found.Name}, with {Words.Count(found.Revision, "revision")}, to {call.Value(path)}: "
                    + $"{Words.Count(bytes, "byte")}.");
                call.Out.Line(found.Seal is { } seal ? $"Seal {seal.Code}" : "It has no seal yet.");
                call.Out.List("Engines that it carries", carried);
                var hint = request.NoEngines || request.WithModels ? "" : " (--with-models adds those that hold a user's model)";
                call.Out.List($"Engines that it lacks{hint}", absent);
            },
            ("review", found.Name), ("review_id", found.Id), ("revision", found.Revision), ("seal", found.Seal?.Code), ("file", target),
            ("bytes", bytes), ("engines", carried), ("absent_engines", absent));
        return ExitCode.Done;
    }
}

internal sealed class ImportCommand : IstCommand
{
    private readonly Argument<string> path;

    public ImportCommand()
        : base("import", "Verify a bundle and load it, whole or not at all. A later bundle of a review adds what has happened since.") =>
            path = AddArgument("FILE", "A file from `ist export`.");

    public override IReadOnlyList<string> Examples => ["ist import brydes.zip --data ./audit"];

    public override async Task<ExitCode> RunAsync(Invocation call)
    {
        await using var file = BundleFile.Open(call.Value(path));
        var review = await (await call.ConnectAsync(LedgerAccessMode.AnyLedger)).ImportAsync(file, call.Cancellation);
        call.Out.Answer(
            () =>
            {
                call.Out.Line($"This ledger now has {review.Name} ({review.Id}), with {Words.Count(review.Revision, "revision")}.");
                call.Out.Line(review.Seal is { } seal ? $"Seal {seal.Code}" : "It has no seal yet.");
                if (review.NotReplayedHere)
                {
                    call.Out.Line($"It has not yet been replayed here: `ist verify {review.Id} --replay all` does that.");
                }
            },
            ("review", review.Name), ("review_id", review.Id), ("revision", review.Revision), ("seal", review.Seal?.Code),
            ("imported", review.Imported), ("not_replayed_here", review.NotReplayedHere));
        return ExitCode.Done;
    }
}
