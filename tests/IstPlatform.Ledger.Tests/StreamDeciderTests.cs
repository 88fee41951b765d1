using CsCheck;
using IstPlatform.Ledger.Custody;
using IstPlatform.Ledger.Events;
using IstPlatform.Ledger.Replicates;
using IstPlatform.Ledger.Reviews;
using IstPlatform.Ledger.Runs;
using IstPlatform.Ledger.Steps;
using IstPlatform.Ledger.Trials;
using static IstPlatform.Ledger.Tests.Given;

namespace IstPlatform.Ledger.Tests;

public sealed class StreamDeciderTests
{
    private static readonly OutputDiverged Diverged = new(Hash("first"), Hash("second"));

    [Fact]
    public void The_first_fit_stands_and_another_is_put_on_record()
    {
        var fit = new ReplicateConditioned(Given.Version, Hash("key"), 1, Hash("first"), null);

        Assert.Equal([fit], new Replicate().Decide(fit));
        Assert.Empty(State<Replicate>(fit).Decide(fit));
        Assert.Equal([Diverged], State<Replicate>(fit).Decide(fit with { Fit = Hash("second") }));
        Assert.Equal(fit.Fit, State<Replicate>(new AttemptFailed("lost"), fit, Diverged).Fit);
    }

    [Fact]
    public void The_first_output_of_a_step_or_a_summary_stands()
    {
        var step = new StepCompleted(Given.Version, Hash("key"), Hash("first"));
        var summary = new RunCompleted(Given.Version, Hash("key"), Hash("first"), Hash("numbers"));
        var ofMoreReplicates = summary with { Key = Hash("more"), Output = Hash("second") };

        Assert.Empty(State<StepState>(step).Decide(step));
        Assert.Equal([Diverged], State<StepState>(step).Decide(step with { Output = Hash("second") }));
        Assert.Empty(State<VariantRun>(summary).Decide(summary));
        Assert.Equal([Diverged], State<VariantRun>(summary).Decide(summary with { Output = Hash("second") }));
        Assert.Equal([ofMoreReplicates], State<VariantRun>(summary).Decide(ofMoreReplicates));
    }

    [Fact]
    public void However_batches_overlap_each_replicate_is_recorded_once_from_the_first_that_has_it()
    {
        foreach (var batches in Seeded.Draw(Gen.Int[1, 12].ArrayUnique[0, 6].Array[1, 8], 200))
        {
            var (run, recorded) = (Empty<VariantRun>(), new List<int>());
            foreach (var (index, replicates) in batches.Index())
            {
                var events = run.State.Decide(new ReplicatesProjected(Given.Version, replicates, Hash(index)));
                recorded.AddRange(events.Cast<ReplicatesProjected>().SelectMany(each => each.Replicates));
                run = run.Then(events);
            }

            Assert.Equal(batches.SelectMany(batch => batch).Distinct().Order(), recorded.Order());
            Assert.All(recorded, replicate =>
                Assert.Equal(Hash(Array.FindIndex(batches, batch => batch.Contains(replicate))), run.State.Batches[replicate]));
        }
    }

    [Fact]
    public void A_trial_is_specified_again_only_when_a_later_revision_changes_it()
    {
        var second = new TrialSpecified(2, Hash("fit"), 10, 10, [new("V0", Hash(0)), new("V1", Hash(1))]);
        var (trial, more) = (State<TrialState>(second), second with { Revision = 3, Fits = 20 });

        Assert.Empty(trial.Decide(second with { Revision = 3, Runs = [second.Runs[1], second.Runs[0]] }));
        Assert.Empty(trial.Decide(more with { Revision = 1 }));
        Assert.Equal([more], trial.Decide(more));
    }

    [Fact]
    public void A_role_changes_only_when_it_differs_and_the_request_is_new()
    {
        var granted = Empty<CustodyState>().Then([new RoleGranted("bob", Role.Reader)], "grant");
        var revoked = granted.Then(granted.State.Decide(new SetRole("bob", null), By("revoke")), "revoke");

        Assert.Empty(granted.State.Decide(new SetRole("bob", Role.Reader), By("new")));
        Assert.Equal([new RoleGranted("bob", Role.Steward)], granted.State.Decide(new SetRole("bob", Role.Steward), By("new")));
        Assert.Empty(revoked.State.Grants);
        Assert.Empty(revoked.State.Decide(new SetRole("bob", Role.Reader), By("grant")));
    }

    [Fact]
    public void A_replay_clears_only_the_import_that_it_covered()
    {
        var (import, replay) = (new ReviewImported("ponds", "ann", Hash(1)), new ReviewReplayed(1, "1.0"));

        Assert.Empty(new CustodyState().Decide(replay));
        Assert.Equal([replay], State<CustodyState>(import).Decide(replay));
        Assert.Empty(State<CustodyState>(import, import).Decide(replay));
        Assert.False(State<CustodyState>(import, replay).AwaitsReplay);
        Assert.True(State<CustodyState>(import, replay, import).AwaitsReplay);
    }
}
