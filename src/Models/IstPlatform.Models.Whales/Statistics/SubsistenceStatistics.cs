using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using IstPlatform.Modelling.Results;
using IstPlatform.Models.Whales.Biology;
using IstPlatform.Models.Whales.Projecting;

namespace IstPlatform.Models.Whales.Statistics;

/// <summary>The risk (D), need (N) and recovery (R) statistics of a subsistence hunt, under the IWC's numbers.</summary>
public static class SubsistenceStatistics
{
    public const string Mature = "mature";
    public const string OnePlus = "1plus";

    private static readonly ConcurrentDictionary<(string, string?, int), string> Names = new();

    /// <summary><see cref="MsylOf"/> the mature animals, and of those aged 1 and over.</summary>
    private static readonly ConditionalWeakTable<LifeHistory, double[]> Levels = [];

    /// <summary><c>d1_mature_20</c>, or with no component <c>n9_100</c>.</summary>
    public static string Name(string code, string? component, int horizon) => Names.GetOrAdd((code, component, horizon),
        static key => FormattableString.Invariant($"{key.Item1}_{key.Item2}{(key.Item2 is null ? "" : "_")}{key.Item3}"));

    /// <summary>A part's depletion at MSY: MSYL times its depletion per birth, over that of the part on which MSYL is defined.</summary>
    internal static double MsylOf(Component component, LifeHistory life)
    {
        var (unfished, fished) = (StableAgeStructure.PerBirth(life, 0), StableAgeStructure.PerBirth(life, life.Msyr));
        double PerBirth(Component part) => life.Size(fished, part) / life.Size(unfished, part);
        return life.Msyl * (PerBirth(component) / PerBirth(life.MsylComponent));
    }

    internal static void Add(List<Measure> measures, Outcome outcome, UnstruckPath unstruck)
    {
        var plan = outcome.Scenario.Future.Statistics!.Need!;
        foreach (var horizon in plan.Horizons)
        {
            AddStocks(Mature, outcome.Mature, unstruck.Mature, horizon);
            AddStocks(OnePlus, outcome.OnePlus, unstruck.OnePlus, horizon);
            foreach (var hunters in outcome.Hunters)
            {
                var met = new NeedMet(hunters.Strikes[..horizon], hunters.Hunt.Need[..horizon], plan.BlockYears);
                measures.AddRange(met.All(plan.CurvatureFloor)
                    .Select(each => new Measure(Name(each.Name, null, horizon), hunters.Hunt.Name, each.Value)));
            }
        }

        void AddStocks(string component, StockSeries series, double[][] reference, int horizon)
        {
            var (future, life) = (outcome.Scenario.Future, outcome.Population.Life);
            var levels = plan.ConvertsMsyl is true
                ? Levels.GetValue(life, static each => [MsylOf(Component.Mature, each), MsylOf(Component.OnePlus, each)])
                : [life.Msyl, life.Msyl];
            var msyl = levels[component == Mature ? 0 : 1];
            foreach (var (j, stock) in outcome.Population.Stocks.Index())
            {
                var path = new StockPath(series.Sizes[j], reference[j], series.Unhunted[j], series.Pristine[j]);
                var scaled = future.RescalesDepletion is true ? path.Scaled(horizon) : [];
                foreach (var (code, value) in path.All(horizon, msyl).Concat(scaled))
                {
                    measures.Add(new Measure(Name(code, component, horizon), stock, value));
                }
            }
        }
    }
}

/// <summary>One component of one stock, P, at the start of each managed year.</summary>
/// <param name="Unstruck">P*(inc): with no strikes, but with all other catches.</param>
/// <param name="Unhunted">P*(0): with no catch that any limit controls.</param>
internal sealed record StockPath(double[] Sizes, double[] Unstruck, double[] Unhunted, double Pristine)
{
    /// <summary>
    /// <code>
    ///   D1 = P[T]/K      D2 = min P[t]/K      D8 = P[T]/P*[T]      D9 = min P[t]      D10 = P[T]/P[0]
    /// </code>
    /// </summary>
    public NamedValue[] All(int horizon, double msyl)
    {
        var lowest = Sizes[0];
        foreach (var size in Sizes.AsSpan(0, horizon + 1))
        {
            lowest = Math.Min(lowest, size);
        }

        return
        [
            new("d1", Sizes[horizon] / Pristine),
            new("d2", lowest / Pristine),
            new("d8_0", Over(Sizes[horizon], Unhunted[horizon])),
            new("d8_inc", Over(Sizes[horizon], Unstruck[horizon])),
            new("d9", lowest),
            new("d10", Over(Sizes[horizon], Sizes[0])),
            new("r1", Recovery(horizon, msyl * Pristine)),
        ];
    }

    /// <summary>D1 and D2 as the IWC defines them where K varies. P*(0) stands for K, year by year.</summary>
    public NamedValue[] Scaled(int horizon) =>
    [
        new("d1_scaled", Over(Sizes[horizon], Unhunted[horizon])),
        new("d2_scaled", Sizes.Take(horizon + 1).Zip(Unhunted, Over).Min()),
    ];

    /// <summary>
    /// R1 = P/P* in the first year that P* reaches MSYL, or else at T; but min(1, P[T]/MSYL) for a stock that starts above it.
    /// </summary>
    private double Recovery(int horizon, double msyl)
    {
        if (Sizes[0] > msyl)
        {
            return Math.Min(1, Sizes[horizon] / msyl);
        }

        var t = Array.FindIndex(Unstruck, 0, horizon, size => size >= msyl) is >= 0 and var first ? first : horizon;
        return Over(Sizes[t], Unstruck[t]);
    }

    /// <summary>NaN where the stock to compare with has died out.</summary>
    private double Over(double size, double reference) => Ratio.Of(size, reference, Pristine);
}
