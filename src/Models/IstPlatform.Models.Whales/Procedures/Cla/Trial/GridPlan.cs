using System.Runtime.CompilerServices;
using IstPlatform.Numerics;

namespace IstPlatform.Models.Whales.Procedures.Cla.Trial;

/// <summary>How often each part of a plan has had to be made more generous, and the bands that have been found necessary.</summary>
internal record struct GridRefinement(int LargeStocks, int SmallStocks, int Steps, int Bands);

/// <summary>Where a grid's nodes go. Its rows are even between two sizes of stock, and thin out beyond them.</summary>
/// <param name="Unit">The number of animals that counts as 1: the smallest stock that the estimates readily allow.</param>
/// <param name="Bands">How many times 16 productivities.</param>
/// <param name="Step">The longest step in z in the even part.</param>
/// <param name="LargeStock">The even part starts at this size, plus a multiple of the smallest size that survives the catches.</param>
/// <param name="SurvivingMultiple">That multiple.</param>
/// <param name="SmallStock">The even part ends at this final abundance.</param>
internal readonly record struct GridPlan(double Unit, int Bands, float Step, float LargeStock, float SurvivingMultiple, float SmallStock)
{
    public const int MostSteps = 400;
    public const int LowTailRows = 5;
    public const int HighTailRows = 7;

    /// <summary>What is added to the step in the first row.</summary>
    public const float LowTailStep = 0.9f;

    /// <summary>What is added to the step in the last row.</summary>
    public const float HighTailStep = 2.2f;

    /// <summary>The rate at which those additions die away from row to row.</summary>
    public const float StretchRate = 0.4f;

    /// <summary>The share of an addition that is left so many rows further in.</summary>
    public static readonly float[] Stretch = [.. Enumerable.Range(0, 40).Select(rows => (float)PortableMath.Exp(-StretchRate * rows))];

    /// <summary>A plan with room for the estimates to drift, so that its grid can be carried through several assessments.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static GridPlan For(ClaSettings settings, in SurveySummary surveys, in GridRefinement refinement)
    {
        var wider = PortableMath.Exp(refinement.LargeStocks);

        // Interpolation errors largely cancel between lanes whose cuts are far apart, but a prior away from μ = 0 bunches the cuts.
        var step = Math.Min(0.18, 0.8 * Spread(settings, surveys)) * (settings.ProductivityMin > 0 ? 0.7 : 1);
        return new GridPlan(
            Unit: surveys.Typical / settings.BiasMax,
            Bands: Math.Max(LeastBands(settings, surveys), refinement.Bands),
            Step: (float)(step * PortableMath.Pow(0.7, refinement.Steps)),
            LargeStock: (float)(8 * wider),
            SurvivingMultiple: (float)(3 * wider),
            SmallStock: (float)(0.1 * Math.Min(1, surveys.Latest / surveys.Typical) * PortableMath.Pow(0.25, refinement.SmallStocks)));
    }

    /// <summary>Along a line of equal limits, the likelihood's edge is as narrow in ln μ as it is in ln P.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int LeastBands(ClaSettings settings, in SurveySummary surveys) =>
        1 + (int)Math.Min(0.16 / Spread(settings, surveys), ProductivityRule.MostBands);

    /// <summary>The width of the likelihood's edge in ln P.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Spread(ClaSettings settings, in SurveySummary surveys) => settings.ScaleFactor / Math.Sqrt(surveys.Information);
}
