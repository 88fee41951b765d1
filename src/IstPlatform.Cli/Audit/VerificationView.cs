using IstPlatform.Cli.Output;
using IstPlatform.Client.V1;

namespace IstPlatform.Cli.Audit;

/// <summary>What a verification found, for a reader.</summary>
internal static class VerificationView
{
    private const int MostShown = 10;

    public static IEnumerable<string> Failures(Verification found) =>
        found.Problems.Concat(Describe(found.Replays.Where(each => !each.Identical)));

    public static void Print(Printer output, Verification found, VerifyReviewRequest request)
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

    /// <summary>What is said of several outputs alike is said once.</summary>
    private static IEnumerable<string> Describe(IEnumerable<Replay> replays) => replays.GroupBy(replay => replay.Description)
        .Select(alike => (First: alike.First(), More: alike.Count() - 1))
        .Select(each => $"{each.First.Id}, {each.First.Subject} at revision {each.First.Revision}"
            + $"{(each.More > 0 ? $", and {Words.Count(each.More, "other output")}" : "")}: {each.First.Description}");

    private static bool HasCaveat(Replay replay) =>
        replay.KeyDiffers || replay.OutsideDecisions || replay.Engine?.Trust != EngineTrust.ThisBuild;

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
