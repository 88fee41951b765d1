using IstPlatform.Modelling;
using IstPlatform.Modelling.Presenting;
using IstPlatform.Modelling.Results;
using IstPlatform.Modelling.Settings;
using IstPlatform.Models.Genetics.Reading;
using static System.FormattableString;

namespace IstPlatform.Models.Genetics;

/// <summary>Resolves a trial that estimates dispersal rates from Fst. docs/dispersal.md lists its settings.</summary>
public sealed class DispersalModel : Model
{
    public override string Name => "dispersal";

    public override IReadOnlyList<Declaration> TrialSettings => DispersalSettings.Trial;

    public override IReadOnlyList<Declaration> VariantSettings => DispersalSettings.Variant;

    public override IReadOnlyList<Quantity> Quantities => DispersalPresentation.Quantities;

    public override Presentation Presentation => DispersalPresentation.Declared;

    public override ResolvedTrial ReadTrial(Setting settings, IReadOnlyList<(string Name, Setting Settings)> variants, StudyContext context)
    {
        var faultsBefore = context.Faults.Added;
        var model = ReadModel(settings);
        var rates = ReadRates(settings["rates"]);
        if (context.Faults.Added == faultsBefore)
        {
            CheckStocksLast(settings, model, rates[^1]);
            WarnOfLargeForward(variants.Select(variant => variant.Settings["simulation"]), model);
        }

        var joint = new JointDispersal(context.Seed, model, rates[0], rates[^1], settings["joint_steps"].Whole());
        context.DefaultBounds.AddRange(model.Pairs.Where(_ => !settings["rates"].IsSet).Select(pair =>
            new DefaultBound(JointDispersal.ParameterOf(pair), rates[0], rates[^1], settings["rates"].Path, settings["rates"].Line)));
        context.StatedBounds.AddRange(model.Pairs.Where(_ => settings["rates"].IsSet).SelectMany(
            _ => new[] { rates[0], rates[^1] }, (pair, rate) => StatedBound.Of(JointDispersal.ParameterOf(pair), rate, settings["rates"])));
        var selection = new Selection(joint, context.Replicates, context.Replicates);
        var runs = variants.Select(variant =>
        {
            var estimation = new DispersalEstimation(joint, rates, variant.Settings["simulation"].Choice<Simulator>());
            return new TrialRun(variant.Name, new Summary(estimation, selection), null, []);
        });
        return new ResolvedTrial(selection, [.. runs])
        {
            Display = DispersalPresentation.Of([.. settings["pairs"].SetEntries().Select(entry => entry.Key)], rates),
        };
    }

    private static GeneticModel ReadModel(Setting settings)
    {
        var stocks = ReadStocks(settings["stocks"]);
        var (haplotype, sampling) = (settings["haplotype"], settings["sampling"]);
        var model = new GeneticModel(
            stocks,
            ReadPairs(settings["pairs"], [.. stocks.Select(stock => stock.Name)]),
            settings["generation_time"].Number(),
            haplotype["base_pairs"].Whole(),
            haplotype["mutation_rate"].Number(),
            settings["fst"].Choice<FstEstimator>(),
            new(sampling["burn_in"].Whole(), sampling["every"].Whole(), sampling["samples"].Whole()));
        haplotype.Check(model.MutationsPerBirth <= 1, () => "base_pairs times mutation_rate is a chance, so it must be at most 1");
        return model;
    }

    private static GeneticStock[] ReadStocks(Setting map)
    {
        var stocks = Named(map).Select(entry =>
        {
            var (females, sample) = (entry.Value["females"].Whole(), entry.Value["sample"].Whole());
            entry.Value["sample"].Check(sample <= females, () => Invariant($"{sample} is more than the stock's {females} females"));
            return new GeneticStock(entry.Key, females, sample);
        }).ToArray();
        map.Check(stocks.Length >= 2, () => "there must be at least two stocks");
        return stocks;
    }

    private static StockPair[] ReadPairs(Setting map, string[] stocks)
    {
        map.Check(Named(map).Any(), () => "there must be at least one pair of stocks");
        var pairs = new List<StockPair>();
        foreach (var (name, entry) in Named(map))
        {
            var (members, fst) = (entry["stocks"], entry["fst"].Number());
            int[] places = [.. members.Items().Select(item => Array.IndexOf(stocks, item.OneOf("stock", stocks))).Order()];
            var areTwo = places.Length == 2 && places[0] != places[1];
            if (places.Contains(-1) || !members.Check(areTwo, () => "it must name two different stocks"))
            {
                continue;
            }

            var twin = pairs.Find(pair => (pair.First, pair.Second) == (places[0], places[1]));
            members.Check(twin is null, () => $"the pair {twin!.Name} joins the same stocks");
            pairs.Add(new StockPair(name, places[0], places[1], fst));
        }

        return [.. pairs];
    }

    private static double[] ReadRates(Setting list)
    {
        double[] rates = [.. list.Items().Select(item => item.Number()).Distinct().Order()];
        return list.Check(rates.Length >= 2, () => "it must list at least two different rates") ? rates : DispersalSettings.UsualRates;
    }

    /// <summary>
    /// The coalescent takes sizes to be constant, so births must make up a stock's net loss of dispersers. That loss is greatest
    /// with the highest rate towards each smaller neighbour and none towards the others.
    /// </summary>
    private static void CheckStocksLast(Setting settings, GeneticModel model, double highest)
    {
        foreach (var (i, stock) in model.Stocks.Index())
        {
            var neighbours = model.Pairs.Where(pair => pair.First == i || pair.Second == i)
                .Select(pair => model.Stocks[pair.First + pair.Second - i]).ToList();
            settings["stocks"][stock.Name].Check(neighbours.Count > 0, () => "the stock is in no pair");
            var lossPerRate = neighbours.Sum(other => Math.Max(0, 1 - (other.Females / (double)stock.Females)));
            var limit = Math.Min(1 / (model.GenerationTime * lossPerRate), 1.0 / neighbours.Count);
            settings["rates"].Check(highest < limit, () =>
                Invariant($"at {highest} stock {stock.Name} would lose more females than it can replace; keep the rates below {limit:G3}"));
        }
    }

    /// <summary>It is no fault, since the study's other variants can still run.</summary>
    private static void WarnOfLargeForward(IEnumerable<Setting> simulations, GeneticModel model)
    {
        foreach (var simulation in simulations.Where(each => each.Choice<Simulator>() == Simulator.Forward))
        {
            if (ForwardSimulation.Refusal(model) is { } cause)
            {
                simulation.Warn(WarningKinds.OutOfRange, cause);
            }
        }
    }

    /// <summary>In ordinal order, so that the order of the file is in no key.</summary>
    private static IEnumerable<(string Key, Setting Value)> Named(Setting map) =>
        map.SetEntries().OrderBy(entry => entry.Key, StringComparer.Ordinal);
}
