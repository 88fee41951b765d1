using CsCheck;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;
using IstPlatform.Models.Whales;
using IstPlatform.Models.Whales.Dynamics;
using IstPlatform.Models.Whales.Fitting;
using IstPlatform.Models.Whales.Projecting;
using IstPlatform.Numerics.Differentiation;
using IstPlatform.Numerics.Optimisation;
using static IstPlatform.Studies.Tests.Whales.Minke.Minke;

namespace IstPlatform.Studies.Tests.Whales.Combined;

/// <summary>Random combinations of the model's processes and of the parts of its likelihood, each read from a study's files.</summary>
public sealed class CombinationTests
{
    private static readonly RandomStudy[] Studies = [.. Seeded.Draw(Gen.Int, 60).Select(seed => new RandomStudy(seed))];
    private static readonly Lazy<Trial[]> Trials = new(() => [.. Studies.Select(study => study.Files.T())]);

    private static IEnumerable<(Trial Trial, WhaleConditioning Model, NamedValue[] Values)> Cases => Trials.Value.Select(trial =>
        (trial, trial.Conditioning(), trial.Conditioning().Parameters.Select(each => new NamedValue(each.Name, each.Start)).ToArray()));

    [Fact]
    public void Each_pair_of_the_main_processes_and_parts_is_drawn_together()
    {
        string[] main =
        [
            "season", "areas", "recruitment", "dispersal X, Y", "classes", "mixing by age", "stochastic", "changes", "variability",
            "attraction", "hunts", "incidental", "future split", "by sex", "by period", "dome", "tags", "tags_by_release", "catch_at_age",
            "index", "stock_share", "survival_ratio",
        ];

        Assert.All(main, one => Assert.All(main, other => Assert.Contains(Studies, study => study.Processes.IsSupersetOf([one, other]))));
    }

    [Fact]
    public void The_past_and_each_part_of_the_objective_follow_the_plain_equations()
    {
        foreach (var (_, model, values) in Cases)
        {
            var (population, fit) = (model.Population, model.At(values));
            var whales = new PlainWhales(population, values);
            var likelihood = new PlainLikelihood(population, whales, values);
            var parts = Array.ConvertAll(model.Parts, likelihood.Of);

            whales.RunPast(MixingDraws.Of(population, 0, null, population.PastYears).Weights, year =>
            {
                Array.ForEach(parts, part => part.EachYear(year));
                Assert.All(population.Areas, area => Close(likelihood.Surveyed(area), fit.Trajectories
                    .Single(each => each.Name == WhaleQuantities.Abundance && each.Scope == area.Name).Values[year - population.FirstYear],
                        1e-6));
            });

            Assert.All(model.Parts.Index(),
                part => Close(part.Item.Weight * parts[part.Index].Value(), fit.ObjectiveParts[part.Index].Value, 1e-7));
            Close(fit.ObjectiveParts.Sum(part => part.Value), fit.Objective);
        }
    }

    [Fact]
    public async Task A_projection_follows_the_plain_equations()
    {
        foreach (var (trial, model, values) in Cases)
        {
            var run = (WhaleProjection)trial.Under("V").Summary.Run;
            var (population, future) = (model.Population, run.Future);
            var scenario = new Scenario(model.Seed, population, future, run.Management);
            var outcome = (await Simulation.RunAsync(scenario, [new Replicate(1, name => values.Value(name))]))[0];

            var (whales, draws) =
                (new PlainWhales(population, values), MixingDraws.Of(population, model.Seed, 1, population.PastYears + future.Years));
            double InB() => whales.Count(1, null, (_, _, a) => a > 0 ? 1 : 0);
            var reference = 0.0;
            whales.RunPast(draws.Weights, year => reference += year >= 2009 ? InB() / 3 : 0);
            for (var t = population.PastYears; t < population.PastYears + future.Years; t++)
            {
                whales.BeginYear(population.FirstYear + t, j => draws.Weights[j][t], draws.Powers[t]);
                var nets = future.Incidental?[0].Whaling;
                Array.ForEach(nets?.Split ?? [], part => whales.Catch(
                    1, part.Month, nets!.Selectivity, part.Female * 12 * InB() / reference, part.Male * 12 * InB() / reference));
                foreach (var (whaling, limit) in scenario.Commercial.Select(each => each.Whaling).Zip([40.0, 25.0]))
                {
                    Array.ForEach(whaling.Split, part => CatchInArea(whales, population.Areas[whaling.Area], whaling, part, limit));
                }

                whales.EndYear();
            }

            Assert.All(population.Stocks.Index(), stock => Close(whales.MatureFemales(stock.Index), outcome.Mature.Sizes[stock.Index][^1]));
        }
    }

    [Fact]
    public async Task A_replicate_has_the_same_bits_alone_as_beside_others_that_thrive_or_die_out()
    {
        var notices = new HashSet<string>();
        foreach (var (index, (trial, model, values)) in Cases.Index())
        {
            var run = (WhaleProjection)trial.Under("V").Summary.Run;
            var scenario = new Scenario(model.Seed, model.Population, run.Future, run.Management);
            Replicate[] replicates = [.. Enumerable.Range(1, 2 + (index % 7)).Select(number =>
                new Replicate(number, name => values.Value(name) * (name[0] == 'K' ? 1.0 / (number * number) : 1 + (0.01 * number))))];

            var together = await Simulation.RunAsync(scenario, replicates);

            foreach (var (replicate, outcome) in replicates.Zip(together))
            {
                var alone = (await Simulation.RunAsync(scenario, [replicate]))[0].ToProjected(trajectories: true);
                Assert.Equal(Canonical.ToBytes(alone), Canonical.ToBytes(outcome.ToProjected(trajectories: true)));
                notices.UnionWith(alone.Notices.Select(notice => notice.What).DefaultIfEmpty("none"));
            }
        }

        Assert.Equal(
            ["none", "the past catches could not all be taken", "the stock died out", "there were too few animals for the whole limit"],
            notices.Order(StringComparer.Ordinal));
    }

    [Fact]
    public void Animals_are_conserved()
    {
        foreach (var (_, model, values) in Cases)
        {
            // With one rate of survival at all ages, next year's animals aged 1 and over are that share of those that were not caught.
            var life = model.Population.Life;
            var population = model.Population with { Life = life with { Survival = Array.ConvertAll(life.Survival, _ => 0.9) } };
            var history = new History<Real>(new Layout(population, []), name => values.Value(name),
                MixingDraws.Of(population, 1, 1, population.PastYears));
            double? expected = null;

            history.Run(() =>
            {
                var (stocks, t) = (history.Stocks, history.Year - population.FirstYear);
                var onePlus = population.Stocks.Select((_, j) => stocks.OnePlus(j).Value).Sum();
                Close(expected ?? onePlus, onePlus, 1e-12);
                expected = 0.9 * (stocks.Recruited.All.ToArray().Concat(stocks.Unrecruited?.All.ToArray() ?? []).Sum(number => number.Value)
                    - population.Hunts.Sum(hunt => hunt.Females[t] + hunt.Males[t]));
            });
        }
    }

    [Fact]
    public void The_unfished_state_holds()
    {
        foreach (var (_, model, values) in Cases)
        {
            var none = new double[200];
            var population =
                model.Population with { Hunts = [.. model.Population.Hunts.Select(hunt => hunt with { Females = none, Males = none })] };
            var history = new History<Real>(new Layout(population, []), name => values.Value(name),
                MixingDraws.Of(population, 1, 1, none.Length));
            Real[] pristine = [.. history.Stocks.Recruited.All];

            history.Run();

            Assert.All(pristine.Zip(history.Stocks.Recruited.All.ToArray()), cell => Close(cell.First.Value, cell.Second.Value, 1e-11));
        }
    }

    [Fact]
    public void Derivatives_match_differences()
    {
        foreach (var (_, model, _) in Cases)
        {
            var objective = new ReplicateFit(model, [.. model.Parts.Select(part => part.DrawTargets(1, 1, _ => 0.2))],
                MixingDraws.Of(model.Population, 1, 1, model.Population.PastYears));
            double[] point = [.. model.Parameters.Where(each => each.IsFree).Select(each => each.ToSearch(each.Start))];
            double Moved(int i, double step)
            {
                var terms = new List<Term<Real>>();
                objective.Evaluate([.. point.Select((x, j) => new Real(j == i ? x + step : x))], terms);
                return terms.Sum(term => term.Value);
            }

            var exact = new LocalModel(point.Length).MoveTo(objective, point).WholeGradient();

            Assert.All(exact.Index(), each =>
                Assert.Equal((Moved(each.Index, 1e-5) - Moved(each.Index, -1e-5)) / 2e-5, each.Item, 1e-6 * (1 + Math.Abs(each.Item))));
        }
    }

    [Fact]
    public async Task Every_combination_can_be_fitted()
    {
        foreach (var (trial, model, values) in Cases.Take(20))
        {
            var work = new Recomputation();

            await work.ComputeAsync(trial.Replicates, Bundled.Stop);

            Assert.Null(work.Outputs.Get(model, 1).Failure);
            Assert.True(model.Start is null || work.Outputs.Get(model.Start).Objective < model.At(values).Objective);
        }
    }

    /// <summary>
    /// One F holds for all the sub-areas of an area, so each gives the share of the catch that it has of the selected animals.
    /// </summary>
    private static void CatchInArea(PlainWhales whales, Area area, Whaling whaling, CatchShare part, double limit)
    {
        double[] Present(int sex) => [.. area.Shares.Select((share, k) => share * whales.Count(
            k, part.Month is { } month ? [month] : null, (_, g, a) => g == sex ? whales.Selected(whaling.Selectivity, g, a) : 0,
                recruitedOnly: true))];
        var (females, males) = (Present(0), Present(1));
        for (var k = 0; k < females.Length; k++)
        {
            whales.Catch(k, part.Month, whaling.Selectivity, limit * part.Female * females[k] / females.Sum(),
                limit * part.Male * males[k] / males.Sum());
        }
    }
}
