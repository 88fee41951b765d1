using IstPlatform.Numerics;

namespace IstPlatform.Models.Whales.Biology;

/// <summary>Schedules by age, from 0 to the plus group.</summary>
public static class Ogive
{
    /// <summary>0 below an age, 1 from it on.</summary>
    public static double[] KnifeEdge(int age, int plusGroup) => ByAge(plusGroup, a => a >= age ? 1 : 0);

    /// <summary>1 / (1 + exp(-(a - a50) / delta)), but 0 below one age and 1 from another on.</summary>
    public static double[] Logistic(double a50, double delta, int zeroBelow, int fullFrom, int plusGroup) =>
        ByAge(plusGroup, a => a < zeroBelow ? 0 : a >= fullFrom ? 1 : 1 / (1 + PortableMath.Exp(-(a - a50) / delta)));

    /// <summary>exp(-M), with M linear between the given ages and level beyond them.</summary>
    public static double[] Survival(IReadOnlyList<(int Age, double Mortality)> points, int plusGroup)
    {
        var sorted = points.OrderBy(point => point.Age).ToList();
        return ByAge(plusGroup, a =>
        {
            var below = sorted.LastOrDefault(point => point.Age <= a, sorted[0]);
            var above = sorted.FirstOrDefault(point => point.Age >= a, sorted[^1]);
            var rise = above.Age == below.Age ? 0 : (above.Mortality - below.Mortality) * (a - below.Age) / (above.Age - below.Age);
            return PortableMath.Exp(-(below.Mortality + rise));
        });
    }

    /// <summary>The youngest age from which a schedule no longer changes.</summary>
    internal static int LevelFrom(double[] schedule) => Array.FindLastIndex(schedule, value => value != schedule[^1]) + 1;

    private static double[] ByAge(int plusGroup, Func<int, double> value) => [.. Enumerable.Range(0, plusGroup + 1).Select(value)];
}
