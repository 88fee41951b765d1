using IstPlatform.Grains.Operations;
using IstPlatform.Ledger.Cluster;
using IstPlatform.Ledger.Events;
using IstPlatform.Ledger.Seals;
using IstPlatform.Modelling;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;
using IstPlatform.Server.Tests.Toy;
using IstPlatform.Studies;

namespace IstPlatform.Server.Tests.Cluster;

public sealed class AssignmentTests
{
    [Fact]
    public void Another_silo_makes_the_same_goal_from_what_is_recorded()
    {
        var files = new ToyStudy().Submit().Files.Select(file => KeyValuePair.Create(file.Path, file.Content.ToByteArray()));
        var study = new ToyReader().Read(new StudyFiles(files), new StudyOverrides()).Study!;
        var tuning = new TuningGoal("T2", "V2", "percentile", 0.1, 0.9, "final_depletion", "pond", DistributionPoint.P05, 0.5, 1e-3);
        Goal[] goals =
        [
            new RunGoal(study, [], []),
            new RunGoal(study, ["T3"], ["R"]),
            new TuneGoal(tuning, study),
            new TuneGoal(tuning with { Trial = "T1,T3", Over = new("T1,T3", 10, false, null) }, study),
            LimitsGoal.For(study, "V1", 2001),
        ];

        Assert.All(goals, goal =>
        {
            var again = Goal.Of(Canonical.FromBytes<OperationScope>(Canonical.ToBytes(goal.Scope)), study);
            Assert.Equal(goal.Kind, again.Kind);
            Assert.Equal(goal.Groups.SelectMany(steps => steps, (_, step) => step.Key),
                again.Groups.SelectMany(steps => steps, (_, step) => step.Key));
        });
    }

    [Fact]
    public void Of_two_silos_that_saw_the_same_loss_only_the_first_takes_over()
    {
        var history = new StreamHistory<Assignment>(Assignment.StreamOf(Streams.NewReviewId(), "operation"));
        Record(history.State.Decide(new OperationAssigned("cluster", Host: 1, default, 0, new OperationScope([], []))));

        Record(history.State.Decide(new OperationTakenOver(From: 1, To: 2), takeoversSeen: 0));
        Record(history.State.Decide(new OperationTakenOver(From: 1, To: 3), takeoversSeen: 0));

        Assert.Equal((2, 1), (history.State.Driver, history.State.Takeovers));

        void Record(LedgerEvent[] events) =>
            history = history.After(history.Chain(events, new Provenance("", "", "", ""), DateTime.UnixEpoch));
    }
}
