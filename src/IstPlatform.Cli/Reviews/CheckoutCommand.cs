using System.CommandLine;
using IstPlatform.Cli.CommandLine;
using IstPlatform.Cli.Output;
using IstPlatform.Cli.Studies;
using IstPlatform.Client.V1;
using IstPlatform.Modelling;

namespace IstPlatform.Cli.Reviews;

internal sealed class CheckoutCommand : IstCommand
{
    private readonly Argument<string> review;
    private readonly Argument<string> folder;
    private readonly AsOfFlags asOf;

    public CheckoutCommand()
        : base("checkout", "Write a revision's files, byte for byte as they were submitted.")
    {
        review = AddReviewArgument();
        folder = AddArgument("DIR", "A new or empty folder.");
        asOf = new AsOfFlags(this);
    }

    public override IReadOnlyList<string> Examples => ["ist checkout brydes latest", "ist checkout brydes first --revision 1"];

    public override async Task<ExitCode> RunAsync(Invocation call)
    {
        var target = call.Value(folder);
        NewFolder.RefuseUnlessEmpty(target);
        var request = new GetFilesRequest { Review = call.Value(review), AsOf = asOf.Read(call) };
        var found = await (await call.ConnectAsync()).Reviews.GetFilesAsync(request, cancellationToken: call.Cancellation);
        var revision = found.Revision;
        NewFolder.Write(target, new StudyFiles(found.Files.Select(file => KeyValuePair.Create(file.Path, file.Content.ToByteArray()))));
        FolderBases.Remember(target, found.ReviewId, revision.Number, revision.Etag);
        call.Out.Answer(
            () =>
            {
                call.Out.Line($"Wrote revision {revision.Number} of {found.Review} to {target}: {Words.Count(found.Files.Count, "file")}.");
                var overrides = (revision.HasReplicates ? $" --replicates {revision.Replicates}" : "")
                    + (revision.HasSeed ? $" --seed {revision.Seed}" : "");
                if (overrides.Length > 0)
                {
                    call.Out.Line($"That revision was run with{overrides}, which its files do not hold.");
                }
            },
            ("review", found.Review), ("revision", revision.Number), ("folder", Path.GetFullPath(target)),
            ("replicates", revision.HasReplicates ? revision.Replicates : null), ("seed", revision.HasSeed ? revision.Seed : null),
            ("files", found.Files.Select(file => file.Path)));
        return ExitCode.Done;
    }
}
