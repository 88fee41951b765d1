using System.Runtime.CompilerServices;

namespace IstPlatform.Models.Whales.Procedures.Cla;

/// <summary>Checked data as both precisions take them: the catches start with the first positive one.</summary>
internal readonly ref struct ClaData
{
    /// <param name="whitening">From <see cref="SurveyCovariance.Whitening"/>, or null for independent estimates.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ClaData(int firstCatchYear, ReadOnlySpan<double> catches, ReadOnlySpan<SurveyEstimate> surveys, double[][]? whitening = null)
    {
        var first = 0;
        while (first < catches.Length && catches[first] == 0)
        {
            first++;
        }

        // With no catch, depletion would be 1 whatever the stock's size. The IWC's programs then assume a catch of 1 in the last year.
        Catches = first < catches.Length ? catches[first..] : [1.0];
        FirstYear = firstCatchYear + catches.Length - Catches.Length;
        Surveys = surveys;
        Whitening = whitening;
    }

    public int FirstYear { get; }

    public ReadOnlySpan<double> Catches { get; }

    public ReadOnlySpan<SurveyEstimate> Surveys { get; }

    public double[][]? Whitening { get; }

    /// <summary>How many years of catch precede an estimate. One dated before the first catch is compared with the pristine size.</summary>
    public int YearsBefore(in SurveyEstimate survey) => survey.Year <= FirstYear ? 0 : survey.Year - FirstYear;
}
