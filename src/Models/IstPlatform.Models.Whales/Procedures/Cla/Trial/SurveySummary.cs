using System.Runtime.CompilerServices;

namespace IstPlatform.Models.Whales.Procedures.Cla.Trial;

/// <summary>What planning a grid needs to know about the positive estimates.</summary>
/// <param name="Information">The sum of their inverse variances, each given the estimates before it. 0 if there are none.</param>
/// <param name="Typical">Their mean, weighted likewise.</param>
internal readonly record struct SurveySummary(double Information, double Typical, double Latest, double Largest)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static SurveySummary Of(in ClaData data)
    {
        var (information, sum, largest, latest, latestYear, count) = (0.0, 0.0, 0.0, 0.0, int.MinValue, 0);
        foreach (ref readonly var survey in data.Surveys)
        {
            if (survey.Estimate > 0)
            {
                var precision = data.Whitening is null ? 1 / survey.Cv : data.Whitening[count++][^1];
                information += precision * precision;
                sum += precision * precision * survey.Estimate;
                largest = survey.Estimate > largest ? survey.Estimate : largest;
                if (survey.Year >= latestYear)
                {
                    (latest, latestYear) = (survey.Estimate, survey.Year);
                }
            }
        }

        return new SurveySummary(information, sum / information, latest, largest);
    }
}
