using IstPlatform.Modelling.Results;
using IstPlatform.Models.Whales.Projecting;
using static IstPlatform.Models.Whales.WhaleQuantities;

namespace IstPlatform.Models.Whales.Statistics;

/// <summary>The statistics of each stock's mature females.</summary>
internal static class DepletionStatistics
{
    public static void Add(List<Measure> measures, Outcome outcome)
    {
        for (var stock = 0; stock < outcome.Population.Stocks.Length; stock++)
        {
            Add(measures, outcome, stock);
        }
    }

    /// <summary>Depletion is over the pristine size in every trial. Scaled depletion is over the unhunted path.</summary>
    private static void Add(List<Measure> measures, Outcome outcome, int stock)
    {
        var (name, sizes, unhunted) = (outcome.Population.Stocks[stock], outcome.Mature.Sizes[stock], outcome.Mature.Unhunted[stock]);
        var (future, pristine, lowest, scaledLowest) = (outcome.Scenario.Future, outcome.Mature.Pristine[stock], sizes[0], 1.0);
        double Scaled(int t) => unhunted[t] > 0 ? sizes[t] / unhunted[t] : 1;
        for (var t = 1; t < sizes.Length; t++)
        {
            (lowest, scaledLowest) = (Math.Min(lowest, sizes[t]), Math.Min(scaledLowest, Scaled(t)));
        }

        measures.Add(new Measure(InitialDepletion, name, sizes[0] / pristine));
        measures.Add(new Measure(FinalDepletion, name, sizes[^1] / pristine));
        measures.Add(new Measure(LowestDepletion, name, lowest / pristine));
        measures.Add(new Measure(ScaledLowestDepletion, name, scaledLowest));
        if (future.RescalesDepletion is true)
        {
            var first = outcome.Population.ManagementYear;
            double[] ofCapacity = [.. sizes.Select((size, t) => size / (pristine * (future.Capacity?.At(first + t, 1) ?? 1)))];
            measures.Add(new Measure(ScaledFinalDepletion, name, Scaled(sizes.Length - 1)));
            measures.Add(new Measure(FinalDepletionOfCapacity, name, ofCapacity[^1]));
            measures.Add(new Measure(LowestDepletionOfCapacity, name, ofCapacity.Min()));
        }

        measures.Add(new Measure(InitialSize, name, sizes[0]));
        measures.Add(new Measure(FinalSize, name, sizes[^1]));
        measures.Add(new Measure(LowestSize, name, lowest));
        if (future.Statistics?.Risk is not null)
        {
            // A stock that dies out of incidental catch alone has nothing more to lose.
            var extinct = Outcome.Extinct * pristine;
            var diesOut = lowest < extinct;
            var diesOutAnyway = unhunted.Min() < extinct;
            measures.Add(new Measure(RelativeDepletionRisk, name, diesOutAnyway ? 0 : 1 - Scaled(sizes.Length - 1)));
            if (future.Statistics.HasWorstRisk is true)
            {
                measures.Add(new Measure(WorstRelativeDepletionRisk, name, 1 - scaledLowest));
            }

            measures.Add(new Measure(Extinction, name, diesOut ? 1 : 0));
            measures.Add(new Measure(AddedExtinction, name, diesOut && !diesOutAnyway ? 1 : 0));
        }
    }
}
