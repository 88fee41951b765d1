using IstPlatform.Models.Msyr.Assessing;

namespace IstPlatform.Models.Tests.Msyr;

/// <summary>The assessment as it is printed, minimised by grids and golden sections with no derivatives.</summary>
internal sealed class PlainAssessment(AssessmentData data)
{
    public double[] LogSizes(double r0, double k, double x0)
    {
        var (x, logSizes) = (x0, new double[data.LogEstimates.Length]);
        for (var t = 0; t < data.Catches.Length + logSizes.Length; t++)
        {
            var taken = t < data.Catches.Length ? Math.Min(data.Catches[t], 0.5 * x) : 0;
            x = (x - taken) * Math.Exp(r0 * (1 - Math.Pow(x / k, 2.39)));
            if (t >= data.Catches.Length)
            {
                logSizes[t - data.Catches.Length] = Math.Log(x);
            }
        }

        return logSizes;
    }

    public double SumOfSquares(double r0, double k, double x0) =>
        LogSizes(r0, k, x0).Zip(data.LogEstimates, (fitted, seen) => (seen - fitted) * (seen - fitted)).Sum();

    public double LowestAt(double share) => Lowest(0, 0.3, 16, r0 =>
        Lowest(Math.Log(0.01), Math.Log(1000), 30, logK => SumOfSquares(r0, Math.Exp(logK), share * Math.Exp(logK))));

    public double Lowest() => Lowest(0.01, 2, 10, LowestAt);

    private static double Lowest(double low, double high, int sections, Func<double, double> f)
    {
        const int Intervals = 10;
        var (spacing, golden) = ((high - low) / Intervals, (Math.Sqrt(5) - 1) / 2);
        var (onGrid, centre) = Enumerable.Range(0, Intervals + 1).Select(i => low + (i * spacing)).Select(x => (f(x), x)).Min();
        var (a, b) = (Math.Max(low, centre - spacing), Math.Min(high, centre + spacing));
        var (left, right) = (b - (golden * (b - a)), a + (golden * (b - a)));
        var (atLeft, atRight) = (f(left), f(right));
        for (var i = 0; i < sections; i++)
        {
            if (atLeft < atRight)
            {
                (b, right, atRight) = (right, left, atLeft);
                atLeft = f(left = b - (golden * (b - a)));
            }
            else
            {
                (a, left, atLeft) = (left, right, atRight);
                atRight = f(right = a + (golden * (b - a)));
            }
        }

        return Math.Min(onGrid, Math.Min(atLeft, atRight));
    }
}
