using IstPlatform.Numerics;

namespace IstPlatform.Models.Whales.Biology;

/// <summary>Maturity, recruitment and selectivity by age, from 0 to the plus group: knife-edged or logistic.</summary>
public static class Ogive
{
    /// <summary>0 below an age, 1 from it on.</summary>
    /// <remarks>As maturity, it gives the mature females of equation C.2 of the Bryde's trials' specification.</remarks>
    public static double[] KnifeEdge(int age, int plusGroup) => ByAge(plusGroup, a => a >= age ? 1 : 0);

    /// <summary>1 / (1 + exp(-(a - a50) / delta)), but 0 below one age and 1 from another on.</summary>
    /// <remarks>Logistic selectivity is equation G.7 of the North Atlantic minke trials' specification.</remarks>
    public static double[] Logistic(double a50, double delta, int zeroBelow, int fullFrom, int plusGroup) =>
        ByAge(plusGroup, a => a < zeroBelow ? 0 : a >= fullFrom ? 1 : 1 / (1 + PortableMath.Exp(-(a - a50) / delta)));

    /// <summary>The yearly survival under a <see cref="NaturalMortality"/> that is given at some ages.</summary>
    public static double[] Survival(IReadOnlyList<(int Age, double Mortality)> points, int plusGroup) =>
        ByAge(plusGroup, new NaturalMortality(points).Survival);

    /// <summary>The youngest age from which a schedule no longer changes.</summary>
    internal static int LevelFrom(double[] schedule) => Array.FindLastIndex(schedule, value => value != schedule[^1]) + 1;

    private static double[] ByAge(int plusGroup, Func<int, double> value) => [.. Enumerable.Range(0, plusGroup + 1).Select(value)];
}
