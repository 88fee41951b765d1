using IstPlatform.Ledger.Events;
using IstPlatform.Ledger.Reviews;
using IstPlatform.Ledger.Seals;
using IstPlatform.Modelling;
using IstPlatform.Modelling.Advice;
using IstPlatform.Studies.Changes;
using static IstPlatform.Ledger.Tests.Given;

namespace IstPlatform.Ledger.Tests;

public sealed class ReviewDeciderTests
{
    private static readonly StreamHistory<Review> Opened = Empty<Review>().Then(new Review().Decide(Start("first", 1)), "first");

    [Fact]
    public void The_first_revision_opens_the_review()
    {
        Assert.Equal(
            ["ReviewOpened", "RevisionRecorded", "OperationStarted"], new Review().Decide(Start("first", 1)).Select(EventFormat.NameOf));
        Assert.Equal(
            ("ponds", "ann", true), (Opened.State.Name, Opened.State.Opened!.By.Actor, Opened.State.Operations["first"].NewRevision));
    }

    [Fact]
    public void Changes_are_recorded_in_the_fields_terms()
    {
        Change[] changes = [.. new[] { Topic.Catch, Topic.Trial, Topic.Survey, Topic.Variant, Topic.Data }.Select(
            topic => Changed(topic, "1", "2"))];
        var command = Start("second", 2, changes);

        var events = Opened.State.Decide(command with { Draft = command.Draft! with { ReconditionedTrials = ["T1"] } });

        Assert.Equal(
            ["RevisionRecorded", "CatchSeriesAmended", "SpecificationRevised", "SurveysAmended", "DataAmended",
                "ReconditioningRequired", "OperationStarted"],
            events.Select(EventFormat.NameOf));
        Assert.Equal(changes.ToHashSet(), Opened.Then(events).State.Latest!.Changes.ToHashSet());
    }

    [Fact]
    public void A_repeated_command_adds_nothing_and_an_overtaken_one_conflicts()
    {
        Assert.Empty(Opened.State.Decide(Start("first", 1)));
        Assert.Equal(LedgerError.Conflict, Assert.Throws<LedgerException>(() => Opened.State.Decide(Start("late", 1))).Error);
        Assert.Equal(
            LedgerError.Conflict, Assert.Throws<LedgerException>(() => Opened.State.Decide(Start("early", 2) with { Draft = null })).Error);
        Assert.IsType<OperationStarted>(Assert.Single(Opened.State.Decide(Start("again", 1) with { Draft = null })));
    }

    [Fact]
    public void An_operation_is_cancelled_once_and_ends_once()
    {
        var (cancel, end) = (new CancellationRequested("first"), new OperationEnded("first", Outcome.Cancelled));

        Assert.Empty(Opened.State.Decide(new CancellationRequested("unknown")));
        Assert.Equal([cancel], Opened.State.Decide(cancel));
        Assert.Empty(Opened.Then([cancel]).State.Decide(cancel));
        Assert.Equal([end with { Seal = 1 }], Opened.State.Decide(end, addsResults: true));
        Assert.Equal([end], Opened.State.Decide(end, addsResults: false));
        Assert.Empty(Opened.Then([end]).State.Decide(end, addsResults: true));
        Assert.Empty(Opened.Then([end]).State.Decide(cancel));
    }

    [Fact]
    public void Each_seal_names_the_one_before_and_counts_what_it_covers()
    {
        var first = Opened.State.NextSeal(1, Results(complete: false), Hash(1), Hash(2), [1]);
        var after = Opened.Then([first]);

        var second = after.State.NextSeal(1, Results(), Hash(3), Hash(4), [1]);

        Assert.Equal((1, null, 0, 1), (first.Number, first.PreviousSeal, first.RunsCovered, first.RunsRequired));
        Assert.Equal((2, after.Head, 1, 1), (second.Number, second.PreviousSeal, second.RunsCovered, second.RunsRequired));
    }

    [Fact]
    public void An_act_needs_results_and_lapses_only_with_what_it_is_about()
    {
        Act[] acts = [new ConditioningAccepted("T1"), new VerdictJudged("T1", "V1", Grade.Acceptable), new RevisionAdopted()];

        var made = acts.Select(act => (Act)Opened.State.Decide([act with { Revision = 1 }], Results(), By("act")).Single()).ToList();

        Assert.Equal([false, false, false], made.Select(act => act.HasLapsedIn(Results() with { Title = "renamed" })));
        Assert.Equal([false, false, true], made.Select(act => act.HasLapsedIn(Results(weight: TrialWeight.Low))));
        Assert.Equal([false, true, true], made.Select(act => act.HasLapsedIn(Results(run: "another"))));
        Assert.Equal([true, true, true], made.Select(act => act.HasLapsedIn(Results() with { Trials = [] })));
        Assert.Empty(Opened.Then([made[0]], "act").State.Decide([acts[0]], Results(), By("act")));
        Assert.All(acts, act => Assert.Equal(
            LedgerError.ResultsMissing, Assert.Throws<LedgerException>(
                () => Opened.State.Decide([act], Results(complete: false), By("act"))).Error));
    }

    [Fact]
    public void Changes_between_revisions_are_net_and_run_both_ways()
    {
        var history = Opened;
        foreach (var (number, before, after) in new[] { (2, "5", "55"), (3, "55", "7"), (4, "7", "5") })
        {
            history = history.Then(history.State.Decide(Start($"{number}", number, Changed(Topic.Catch, before, after))));
        }

        Assert.Equal([Changed(Topic.Catch, "5", "7")], history.State.ChangesBetween(1, 3));
        Assert.Equal([Changed(Topic.Catch, "7", "5")], history.State.ChangesBetween(3, 1));
        Assert.Empty(history.State.ChangesBetween(1, 4));
    }

    private static Change Changed(Topic topic, string before, string after) => new(topic, $"{topic}", before, after, "file", 1);

    private static StartOperation Start(string operation, int revision, params Change[] changes) => new(
        "ponds", new RevisionDraft(new RevisionRecorded(revision, "Ponds", [], null, null, Hash(revision)), changes, []),
        new OperationStarted(operation, OperationKind.Run, revision, "1.0", 1));

    private static Manifest Results(bool complete = true, TrialWeight weight = TrialWeight.High, string run = "run")
    {
        ManifestRun[] runs = [new("V1", Hash(run), Of($"summary of {run}"), Of($"verdict on {run}"))];
        return new Manifest(
            "Ponds", "toy", 1, 1, [], [], [], [new ManifestTrial("T1", null, weight, Hash("fit"), Of("selection"), runs, [])]);

        Output Of(string step) => new(Hash(step), complete ? Hash($"output of {step}") : null);
    }
}
