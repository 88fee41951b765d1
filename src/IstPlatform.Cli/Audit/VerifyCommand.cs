using System.CommandLine;
using System.Globalization;
using IstPlatform.Cli.CommandLine;
using IstPlatform.Cli.Output;
using IstPlatform.Cli.Studies;
using IstPlatform.Client.V1;
using IstPlatform.Server.Audit;

namespace IstPlatform.Cli.Audit;

internal sealed class VerifyCommand : IstCommand
{
    private const int All = -1;

    private readonly Argument<string> target;
    private readonly Option<string> expect;
    private readonly Option<string> expectGrants;
    private readonly Option<string[]> keys;
    private readonly Option<int?> replay;
    private readonly Option<int?> workers;
    private readonly EngineFlags engines;

    public VerifyCommand()
        : base("verify", "Check a review's chains, artifacts, engines and seals. A bundle needs no database and no server.")
    {
        target = AddArgument("REVIEW-OR-BUNDLE", "A file from `ist export`, or else a review's name or id.");
        expect = AddOption(Flags.Text("--expect", "SEAL", "A seal written down elsewhere, which the history must hold."));
        expectGrants = AddOption(Flags.Text("--expect-grants", "CODE", "A code of the grants that an earlier `ist verify` printed."));
        keys = AddOption(Flags.Names("--expect-keys", "The ids of the only keys that may have signed its seals."));
        replay = AddOption(Flags.Parsed("--replay", "all|N", "Also recompute every sealed result, or N chosen at random.",
            "'all' or a whole number from 1", text => text.Equals("all", StringComparison.OrdinalIgnoreCase) ? All : Count(text)));
        workers = AddOption(Flags.Workers());
        engines = new EngineFlags(this);

        static int? Count(string text) =>
            int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var count) && count > 0 ? count : null;
    }

    public override IReadOnlyList<string> Examples =>
        ["ist verify brydes --expect 5d41402abc4b2a76b9719d911017c592", "ist verify brydes.zip --replay all"];

    public override async Task<ExitCode> RunAsync(Invocation call)
    {
        // An unset shell variable must not turn the check off.
        if (Array.Find([expect, expectGrants], option => call.Value(option) is { } code && string.IsNullOrWhiteSpace(code)) is { } empty)
        {
            throw CommandException.BadInput($"{empty.Name} is empty.");
        }

        var request = new VerifyReviewRequest
        {
            Review = call.Value(target),
            ExpectedSeal = call.Value(expect) ?? "",
            ExpectedGrants = call.Value(expectGrants) ?? "",
            ExpectedKeyIds = { call.Value(keys) ?? [] },
            ReplayAll = call.Value(replay) == All,
            ReplayCount = Math.Max(0, call.Value(replay) ?? 0),
            Workers = call.Value(workers) ?? 0,
            Leave = engines.Leave(call),
        };
        var found = await VerifyAsync(call, request);
        var record = new Records(["review", "intact", "seal", "events", "artifacts", "unsealed_events", "replayed", "first_problem"],
            [[found.Review, found.Intact, found.Seal?.Code, found.Events, found.Artifacts, found.UnsealedEvents, found.Replays.Count,
                VerificationView.Failures(found).FirstOrDefault()]]);
        call.Out.Answer(() => VerificationView.Print(call.Out, found, request), () => record, () => Json.Fields(found));
        return found.Intact ? ExitCode.Done : ExitCode.Failed;
    }

    private static async Task<Verification> VerifyAsync(Invocation call, VerifyReviewRequest request)
    {
        if (File.Exists(request.Review) || request.Review.EndsWith(".zip", StringComparison.OrdinalIgnoreCase))
        {
            await using var file = BundleFile.Open(request.Review);
            return await AuditFollower.ShowAsync(
                report => Inspection.OfBundleAsync(file, request, StudySource.Reader, call.Cancellation, report));
        }

        var client = await call.ConnectAsync(workers: request.Workers > 0 ? request.Workers : null);
        var last = await AuditFollower.FollowAsync(
            client.Audit.WatchVerification(new() { Request = request }, cancellationToken: call.Cancellation),
            async () => new() { Verification = await client.Audit.VerifyReviewAsync(request, cancellationToken: call.Cancellation) });
        return last.Verification;
    }
}
