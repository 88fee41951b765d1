namespace IstPlatform.Models.Tuna.Projecting;

/// <summary>
/// Cohort slicing: an age takes the lengths nearer to its mean than to any other's. A bin that a cut crosses is shared in proportion.
/// </summary>
/// <remarks>Section 6.1.1 of the 2002 CCSBT workshop report asks for it and gives no rule, so this one is ours.</remarks>
internal static class CohortSlicing
{
    public static double[] Ages(double[] counts, LengthBins bins, double[] meanLengths)
    {
        var (ages, age) = (new double[meanLengths.Length], 0);
        for (var bin = 0; bin < counts.Length; bin++)
        {
            var (from, end) = (bins.First + ((bin - 0.5) * bins.Width), bins.First + ((bin + 0.5) * bins.Width));
            while (age < ages.Length - 1 && (meanLengths[age] + meanLengths[age + 1]) / 2 is var cut && cut < end)
            {
                ages[age++] += counts[bin] * Math.Max(0, cut - from) / bins.Width;
                from = Math.Max(from, cut);
            }

            ages[age] += counts[bin] * (end - from) / bins.Width;
        }

        return ages;
    }
}
