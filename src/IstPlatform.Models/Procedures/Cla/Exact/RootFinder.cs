namespace IstPlatform.Models.Procedures.Cla.Exact;

internal static class RootFinder
{
    /// <summary>
    /// Where a function that is positive at <paramref name="low"/> and not at <paramref name="high"/> crosses zero. It uses false
    /// position, and halves the value at an end that has stayed put twice running (the Illinois rule), so that both ends close in.
    /// </summary>
    public static double OfFalling(Func<double, double> function, double low, double high, double tolerance)
    {
        var (atLow, atHigh) = (function(low), function(high));
        if (atLow <= 0 || atHigh >= 0)
        {
            return atLow <= 0 ? low : high;
        }

        var (root, lastSign) = (low, 0);
        for (var iteration = 0; iteration < 200 && high - low > tolerance; iteration++)
        {
            root = low + ((high - low) * (atLow / (atLow - atHigh)));
            var value = function(root);
            if (value > 0)
            {
                (low, atLow, atHigh, lastSign) = (root, value, lastSign > 0 ? atHigh / 2 : atHigh, 1);
            }
            else if (value < 0)
            {
                (high, atHigh, atLow, lastSign) = (root, value, lastSign < 0 ? atLow / 2 : atLow, -1);
            }
            else
            {
                break;
            }
        }

        return root;
    }
}
