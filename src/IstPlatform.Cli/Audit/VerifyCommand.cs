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
    private const int MostShown = 10;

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
                Failures(found).FirstOrDefault()]]);
        call.Out.Answer(() => Print(call.Out, found, request), () => record, () => Json.Fields(found));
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

    /// <summary>What is said of several outputs alike is said once.</summary>
    private static IEnumerable<string> Describe(IEnumerable<Replay> replays) => replays.GroupBy(replay => replay.Description)
        .Select(alike => (First: alike.First(), More: alike.Count() - 1))
        .Select(each => $"{each.First.Id}, {each.First.Subject} at revision {each.First.Revision}"
            + $"{(each.More > 0 ? $", and {Words.Count(each.More, "other output")}" : "")}: {each.First.Description}");

    private static bool HasCaveat(Replay replay) =>
        replay.KeyDiffers || replay.OutsideDecisions || replay.Engine?.Trust != EngineTrust.ThisBuild;

    private static IEnumerable<string> Failures(Verification found) =>
        found.Problems.Concat(Describe(found.Replays.Where(each => !each.Identical)));

    private static void Print(Printer output, Verification found, VerifyReviewRequest request)
    {
        var name = found.Review.Length > 0 ? $"Review {found.Review}" : request.Review;
        var isUnfinished = found.Problems.Count == 0 && found.Replays.All(each => each.Identical || each.CouldNotRun);
        output.Heading(name + (found.Intact ? " is intact" : isUnfinished ? " could not be checked in full" : " FAILED verification"));
        if (found.Problems.Count > 0)
        {
            output.List("Problems, earliest first", found.Problems, MostShown);
            return;
        }

        output.Paragraph($"{Words.Count(found.Revisions, "revision")}, {Words.Count(found.Events, "event")} in "
            + $"{Words.Count(found.Streams, "stream")}, {Words.Count(found.Artifacts, "artifact")} and "
            + $"{Words.Count(found.Seal?.Number ?? 0, "seal")} are as their hashes say.");
        PrintSeals(output, found);
        PrintGrants(output, found.Grants);
        output.List("Engines kept with it, intact", found.Engines, MostShown);
        output.List("Engines that its outputs name, and that are not kept with it", found.AbsentEngines, MostShown);
        if (request.ReplayAll || request.ReplayCount > 0)
        {
            output.Paragraph($"Replayed {Words.Count(found.Replays.Count, "output")}{(request.ReplayAll ? "" : " chosen at random")}: "
                + $"{found.Replays.Count(each => each.Identical)} identical.");
            output.List("Engines that ran", found.Replays.Where(each => each.Engine is not null).CountBy(each => each.Engine.Description)
                .Select(engine => $"{engine.Key}: {Words.Count(engine.Value, "output")}"));
            output.List("Not reproduced", Describe(found.Replays.Where(each => !each.Identical && !each.CouldNotRun)), MostShown);
            output.List("Could not be replayed", Describe(found.Replays.Where(each => each.CouldNotRun)), MostShown);
            output.List("Reproduced, with a caveat", Describe(found.Replays.Where(each => each.Identical && HasCaveat(each))), MostShown);
            output.List("Not confirmed", found.Caveats, MostShown);
        }
    }

    private static void PrintGrants(Printer output, GrantsVerification? grants)
    {
        if (grants is { Code.Length: > 0 })
        {
            output.Paragraph($"The code of its grants is {grants.Code}. " + grants switch
            {
                { UnsignedEvents: > 0 } => $"Nothing signed covers their {Words.Count(grants.UnsignedEvents, "event")} yet: release 0.1.0 "
                    + "signed none. Check `ist grants`, as the next grant or seal vouches for them.",
                { KeyIds.Count: > 0 } => $"Signed with key {string.Join(" and ", grants.KeyIds)}.",
                _ => "A seal covers them.",
            });
        }
    }

    private static void PrintSeals(Printer output, Verification found)
    {
        if (found.Seal is { } seal)
        {
            output.Line(
                $"The latest seal is {seal.Code}, of revision {seal.Revision}. Signed with key {string.Join(" and ", found.KeyIds)}.");
            output.Paragraph(found.ExpectedSeal switch
            {
                null => "Only --expect with a seal from elsewhere shows that the history was not rewritten from the start.",
                { Number: var number } when number == seal.Number => "That is the seal expected.",
                var earlier => $"The history holds the seal expected, of revision {earlier.Revision}. It does not vouch for the "
                    + $"{Words.Count(seal.Number - earlier.Number, "seal")} after it.",
            });
        }

        if (found.UnsealedEvents > 0)
        {
            output.Paragraph($"No seal covers the last {Words.Count(found.UnsealedEvents, "event")} yet.");
        }
    }
}
