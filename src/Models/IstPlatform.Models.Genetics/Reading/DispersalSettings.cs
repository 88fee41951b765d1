using IstPlatform.Modelling.Settings;
using static IstPlatform.Modelling.Settings.Declare;

namespace IstPlatform.Models.Genetics.Reading;

/// <summary>The settings of the dispersal model. The symbols are those of docs/dispersal.md.</summary>
internal static class DispersalSettings
{
    public static double[] UsualRates { get; } = [1e-5, 2e-5, 5e-5, 1e-4, 2e-4, 5e-4, 0.001, 0.002, 0.005, 0.01, 0.02, 0.03];

    public static Declaration[] Trial { get; } =
    [
        ByName("STOCK", Map("stocks", "There are at least two stocks, and each must be in a pair.",
            Number("females", "This is N, the size of the stock.", Allowed.Whole(10, 10_000_000) with { Example = 10_000_000 },
                unit: "females"),
            Whole("sample", "This is n, the size of its sample.", 2, 100_000, unit: "females"))),
        ByName("PAIR", Map("pairs", "Only paired stocks exchange females.",
            List(Name("stocks", "The pair is of these two stocks.")),
            Number("fst", "This Fst was observed between them.", Allowed.Between(-1, 1)))),
        Number("generation_time", "This is T, the mean age of mothers.", Allowed.Between(3, 200), 20, "years"),
        Map("haplotype", "Each female carries one haplotype of mitochondrial DNA.",
            Whole("base_pairs", "This is L, its length.", 1, 20_000, 40, "base pairs"),
            Number("mutation_rate", "This is μ, the chance of a mutation.", Allowed.Between(1e-12, 0.1) with { Example = 1e-12 }, 0.00004,
                "per base pair and birth")),
        Choice<FstEstimator>("fst", "This must be the estimator that gave the observed values.", FstEstimator.WeirCockerham),
        Map("sampling", "Stocks are sampled at regular intervals after a burn-in.",
            Whole("burn_in", "Sampling starts after this long.", 0, 10_000_000, 30_000, "years"),
            Whole("every", "Samples are this far apart.", 1, 10_000, 100, "years"),
            Whole("samples", "This many samples are taken at each rate.", 20, 100_000, 200)),
        List(Number("rates", "These rates of dispersal are tried. One at which a stock would lose more females than it bears is refused.",
            Allowed.Between(1e-9, 0.5), unit: "per year"), UsualRates),
        Whole("joint_steps", "The conditioning simulates this many samples.", 20, 100_000, 400),
    ];

    public static Declaration[] Variant { get; } =
    [
        Choice<Simulator>("simulation", "The simulation follows the samples' ancestors back, or every female forward.",
            Simulator.Coalescent),
    ];
}
