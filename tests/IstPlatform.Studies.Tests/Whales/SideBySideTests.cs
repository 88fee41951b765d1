using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;
using IstPlatform.Models.Whales.Dynamics;
using IstPlatform.Models.Whales.Fitting;
using IstPlatform.Models.Whales.Projecting;
using IstPlatform.Numerics.Differentiation;
using IstPlatform.Studies.Tests.Whales.Minke;

namespace IstPlatform.Studies.Tests.Whales;

/// <summary>Invariant 5: no replicate's result depends on which others share its vector.</summary>
public sealed class SideBySideTests
{
    [Theory]
    [InlineData("brydes", "Br09")]
    [InlineData("na-minke", "M02-4")]
    [InlineData("np-minke", "A-J1-1")]
    [InlineData("single-stock", "T1-D1")]
    public async Task Every_run_of_a_trial_has_the_same_bits_as_its_replicates_alone(string name, string trial)
    {
        var study = new StudyReader().Read(new(BundledStudies.Load(name).Files), new StudyOverrides(Replicates: 3)).Study!;
        var work = new Recomputation();
        foreach (var run in study.Trials.Single(each => each.Name == trial).Runs.Select(each => each.Summary.Run))
        {
            int[] replicates = [3, 1, 2];
            foreach (var need in run.Needs(replicates))
            {
                await work.ComputeAsync(need, TestContext.Current.CancellationToken);
            }

            var together = await run.ProjectSideBySideAsync(replicates, work.Outputs, withSeries: true);

            Assert.True(run.MostSideBySide() >= replicates.Length);
            foreach (var (replicate, traced) in replicates.Zip(together))
            {
                Assert.NotEmpty(traced.Series);
                Assert.Equal(Canonical.ToBytes(await run.TraceAsync(replicate, work.Outputs)), Canonical.ToBytes(traced));
            }
        }
    }

    [Fact]
    public async Task A_variant_has_the_same_bits_whether_or_not_another_has_worked_out_the_path_with_no_strikes()
    {
        var trials = BundledStudies.Load("na-minke").Read().Trials.Where(trial => trial.Name is "M02-4" or "M22-4");
        var work = new Recomputation();
        foreach (var run in trials.SelectMany(trial => trial.Runs).Select(each => (WhaleProjection)each.Summary.Run))
        {
            await work.ComputeAsync(new Dependency(run, [1]), TestContext.Current.CancellationToken);
            var (shared, fit) = (work.Outputs.Get(run, 1), work.Outputs.Get(run.Conditioning, 1));

            var fresh = await run.ProjectAsync(1, new WithFit(work.Outputs, fit with { }));

            Assert.Equal(Canonical.ToBytes(fresh), Canonical.ToBytes(shared));
        }
    }

    [Fact]
    public void An_infinite_entry_takes_its_whole_row_so_that_no_lane_can_spoil_another()
    {
        var population = SmallStudy.Clean.Replace("mixing.csv", "0.25", "1/age").Read().Trials[0].Conditioning().Population;

        var history = new History<RealLanes>(new Layout(population, []), _ => 1000, MixingDraws.Of(population, 1, 1, population.PastYears));

        double[] ofCalves = [.. history.Matrices.Drawn.Row(0).ToArray().Select(share => Math.Round(share.InLane(0), 12))];
        Assert.Equal([0, 1], ofCalves);
    }

    [Fact]
    public async Task A_replicate_whose_fit_failed_keeps_its_place_and_its_cause()
    {
        var run = BundledStudies.Load("single-stock").Read().Trials.Single(each => each.Name == "T1-D1").Runs[^1].Summary.Run;
        var conditioning = (WhaleConditioning)run.Needs([1]).First().Computation;
        var upstream = new OutputSet();
        upstream.Add(conditioning, 1, conditioning.Condition(1, upstream));
        upstream.Add(conditioning, 2, new Fit { Failure = "it stalled" });
        upstream.Add(conditioning, 3, conditioning.Condition(3, upstream));

        var together = await run.ProjectSideBySideAsync([1, 2, 3], upstream, withSeries: false);

        Assert.Equal([null, "it stalled", null], together.Select(each => each.Projected.Failure));
        Assert.Equal(Canonical.ToBytes(await run.ProjectAsync(3, upstream)), Canonical.ToBytes(together[2].Projected));
    }

    /// <summary>Gives a copy of the fit, of which nothing can be remembered.</summary>
    private sealed class WithFit(IOutputs others, Fit fit) : IOutputs
    {
        public Fit? Find(Conditioning conditioning, int replicate) => fit;

        public Projected? Find(Projection projection, int replicate) => others.Find(projection, replicate);

        public object? FindOutput(Step step) => others.FindOutput(step);
    }
}
