using IstPlatform.Models.Whales.Procedures.Cla;
using IstPlatform.Numerics;

namespace IstPlatform.Models.Tests.Procedures.Cla;

/// <summary>
/// A made-up stock with a history of catches, surveyed and then managed by an assessor. Everything is drawn from the seed with
/// portable functions, so that the limits can be pinned.
/// </summary>
internal sealed class SyntheticProjection(int seed)
{
    private const int FirstYear = 1900;
    private readonly RandomStream _random = new(seed, "synthetic projection", 0, "");
    private int _draws;

    /// <summary>Settings far from the defaults, but with the whole range of depletion.</summary>
    public ClaSettings UnusualSettings() => new()
    {
        Percentile = Between(0.1, 0.9),
        ProductivityMin = Math.Max(0, Between(-0.015, 0.015)),
        ProductivityMax = Between(0.02, 0.07),
        BiasMin = Math.Max(0, Between(-0.9, 0.9)),
        BiasMax = Between(1, 3),
        ScaleFactor = Between(2, 6),
        ProtectionLevel = Between(0, 0.75),
        Slope = Between(1, 9),
        GrowthFactor = Between(1, 2),
    };

    /// <summary>Each assessment's data, and the limit that the assessor set and that was then caught.</summary>
    public List<(ClaCase Data, double Limit)> Run(ClaSettings settings, int assessments)
    {
        var catches = History();
        var size = catches.Sum() * Spread(0.8, 30);
        var growthRate = Between(0, 0.08);
        var cv = Spread(0.1, 0.7);
        var sightingsWhenPristine = Spread(2, 500);
        var (interval, delay, block) = ((int)Between(3, 9), (int)Spread(1, 20), (int)Between(1, 8));

        List<SurveyEstimate> surveys = [];
        List<(ClaCase, double)> results = [];
        using var assessor = new ClaAssessor(settings);
        var surveyYear = catches.Count - delay - (int)Between(0, 25);
        while (results.Count < assessments)
        {
            for (; surveyYear + delay <= catches.Count; surveyYear += interval)
            {
                var depletion = catches.Take(surveyYear)
                    .Aggregate(1.0, (d, amount) => Math.Max(0.01, d + (growthRate * d * (1 - (d * d))) - (amount / size)));
                var multiplier = size / sightingsWhenPristine * PortableMath.Exp(1.5 * cv * _random.Normal(surveyYear));
                var estimate = multiplier * _random.Poisson(depletion * sightingsWhenPristine, surveyYear);
                surveys.Add(new SurveyEstimate(FirstYear + surveyYear, estimate, cv * Spread(0.7, 1.4), multiplier));
            }

            var data = new ClaCase(FirstYear, [.. catches], [.. surveys], FirstYear + catches.Count);
            var limit = assessor.Limit(FirstYear, data.Catches, data.Surveys);
            results.Add((data, limit));
            catches.AddRange(Enumerable.Repeat(limit, block));
        }

        return results;
    }

    /// <summary>The case with a common factor and serial correlation in its positive estimates.</summary>
    public ClaCase Correlate(ClaCase data)
    {
        var cvs = data.Surveys.Where(survey => survey.Estimate > 0).Select(survey => survey.Cv).ToArray();
        var (common, serial) = (Between(0, 0.1), Between(0, 0.9));
        double Covariance(int i, int j) => common + (cvs[i] * cvs[j] * PortableMath.Pow(serial, Math.Abs(i - j)));
        return data with { LogCovariance = [.. cvs.Select((_, i) => cvs.Select((_, j) => Covariance(i, j)).ToArray())] };
    }

    /// <summary>A hump of catches, often with none before it or after it.</summary>
    private List<double> History()
    {
        var years = (int)Spread(10, 150);
        var (scale, peak, width) = (Spread(0.1, 5000), (int)Between(0, years), Spread(3, 100));
        return
        [
            .. Enumerable.Range(0, years).Select(year => (year - peak) / width)
                .Select(distance => Math.Abs(distance) > 2 ? 0 : scale * Spread(0.5, 2) * PortableMath.Exp(-distance * distance)),
        ];
    }

    private double Between(double low, double high) => low + ((high - low) * _random.Uniform(0, _draws++));

    private double Spread(double low, double high) => low * PortableMath.Pow(high / low, Between(0, 1));
}
