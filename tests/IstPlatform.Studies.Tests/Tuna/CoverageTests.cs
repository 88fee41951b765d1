using IstPlatform.Modelling.Computations;
using IstPlatform.Models.Tuna.Fitting;
using IstPlatform.Models.Tuna.Posteriors;
using IstPlatform.Numerics.Sampling;

namespace IstPlatform.Studies.Tests.Tuna;

/// <summary>
/// Where the truth is drawn from the prior and the data from the likelihood, a 90% interval holds the truth 90% of the time.
/// </summary>
public sealed class CoverageTests(ITestOutputHelper output)
{
    [Fact(Explicit = true)]
    public async Task Intervals_cover_a_truth_that_is_drawn_from_the_priors()
    {
        var design = SmallTuna.Design();
        var (covered, flagged, divergent) = (new Dictionary<string, int>(), 0, 0);
        for (var replicate = 1; replicate <= 100; replicate++)
        {
            var truth = SmallTuna.DrawFromPriors(design, replicate);
            var data = new SimulatedData(design, truth, replicate);
            var sampler = new Sampler(replicate, new ChainSettings(300, 0.9, 10), 1);
            var posterior = new Posterior(new PosteriorMode(new BestFit(data.Model(), 3000)), sampler, 4, 500, new Standard(1.05, 200, 0));
            var work = new Recomputation();
            var diagnosis = await work.ComputeAsync(posterior, TestContext.Current.CancellationToken);
            Assert.True(diagnosis.Failure is null, $"{replicate}: {diagnosis.Failure}");
            flagged += (int)diagnosis.Figures.Single(each => each.Name == "posterior_fails_diagnostics").Value;
            divergent += diagnosis.Figures.Single(each => each.Name == "divergences").Value > 0 ? 1 : 0;

            var draws = posterior.DrawsIn(work.Outputs).SelectMany(chain => chain).ToList();
            void Count(string name, double value, Func<Draw, double> quantity) => covered[name] = covered.GetValueOrDefault(name)
                + ((double)draws.Count(draw => quantity(draw) < value) / draws.Count is >= 0.05 and <= 0.95 ? 1 : 0);
            Count("B0", truth["ln_b0"], draw => draw.Values[^1]);
            Count("steepness", truth["steepness"], draw => draw.Values[^2]);
            Count("depletion", data.Plain.Depletion, draw => draw.Depletion);
        }

        output.WriteLine($"covered: {string.Join(", ", covered)}; {flagged} posteriors flagged, {divergent} with divergences");
        Assert.All(covered.Values, count => Assert.InRange(count, 82, 97));
    }
}
