using IstPlatform.Models.Whales.Procedures.Cla;
using MathNet.Numerics.Integration;
using MathNet.Numerics.LinearAlgebra;

namespace IstPlatform.Models.Tests.Procedures.Cla;

/// <summary>
/// The posterior straight from its definition, sharing no code or trick with the product: fixed Gauss rules in μ, D and b,
/// with K found by bisection at every node. It is slow, and good only for cases whose mass is not crowded against D = 1.
/// </summary>
internal sealed class PlainPosterior
{
    private static readonly GaussLegendreRule Rule = new(0, 1, 32);

    private readonly ClaCase _data;
    private readonly ClaSettings _settings;
    private readonly SurveyEstimate[] _positives;
    private readonly double[,] _information;

    public PlainPosterior(ClaCase data, ClaSettings settings)
    {
        (_data, _settings) = (data, settings);
        _positives = [.. data.Surveys.Where(survey => survey.Estimate > 0)];
        var covariance = data.LogCovariance is null
            ? Matrix<double>.Build.DenseOfDiagonalArray([.. _positives.Select(survey => survey.Cv * survey.Cv)])
            : Matrix<double>.Build.DenseOfRowArrays(data.LogCovariance);
        _information = covariance.Inverse().ToArray();
    }

    public double ProbabilityAtMost(double limit)
    {
        const int panels = 6;
        var (below, total) = (0.0, 0.0);
        var width = (_settings.ProductivityMax - _settings.ProductivityMin) / panels;
        for (var panel = 0; panel < panels; panel++)
        {
            foreach (var (node, weight) in Rule.Abscissas.Zip(Rule.Weights))
            {
                var mu = _settings.ProductivityMin + (width * (panel + node));
                var cut = Bisect(d => ControlLaw(mu, d) > limit, _settings.DepletionMin, _settings.DepletionMax);
                var lower = Integrate(d => Likelihood(mu, d), _settings.DepletionMin, cut);
                below += weight * lower;
                total += weight * (lower + Integrate(d => Likelihood(mu, d), cut, _settings.DepletionMax));
            }
        }

        return below / total;
    }

    private static double Integrate(Func<double, double> function, double from, double to) =>
        (to - from) * Enumerable.Range(0, Rule.Order).Sum(i => Rule.GetWeight(i) * function(from + ((to - from) * Rule.GetAbscissa(i))));

    private static double Bisect(Func<double, bool> isAbove, double low, double high)
    {
        for (var i = 0; i < 34; i++)
        {
            var middle = (low + high) / 2;
            (low, high) = isAbove(middle) ? (low, middle) : (middle, high);
        }

        return (low + high) / 2;
    }

    private double ControlLaw(double mu, double depletion) =>
        _settings.Slope * mu * Math.Max(0, depletion - _settings.ProtectionLevel) * depletion * PristineSize(mu, depletion);

    private double PristineSize(double mu, double depletion) =>
        Math.Exp(Bisect(logK => Abundance(mu, Math.Exp(logK), _data.LimitYear) > depletion * Math.Exp(logK), 0, 25));

    private double Abundance(double mu, double k, int year)
    {
        var p = k;
        for (var t = 0; t < year - _data.FirstCatchYear && p > 0; t++)
        {
            p += (_settings.GrowthFactor * mu * p * (1 - (p * p / (k * k)))) - _data.Catches[t];
        }

        return p;
    }

    private double Likelihood(double mu, double depletion)
    {
        var k = PristineSize(mu, depletion);
        var residuals = _positives.Select(survey => Math.Log(survey.Estimate / Abundance(mu, k, survey.Year))).ToArray();
        var sightings = _data.Surveys.Where(survey => survey.Estimate == 0)
            .Sum(survey => Abundance(mu, k, survey.Year) / survey.PoissonMultiplier);

        // In ln b, from far enough down that nothing is left out, in two panels.
        var highest = Math.Log(_settings.BiasMax);
        var lowest = Math.Max(Math.Log(_settings.BiasMin), Math.Min(highest, residuals.Average()) - 9);
        return Integrate(Density, lowest, (lowest + highest) / 2) + Integrate(Density, (lowest + highest) / 2, highest);

        double Density(double logBias)
        {
            var deviance = 2 * Math.Exp(logBias) * sightings;
            for (var i = 0; i < residuals.Length; i++)
            {
                for (var j = 0; j < residuals.Length; j++)
                {
                    deviance += (residuals[i] - logBias) * _information[i, j] * (residuals[j] - logBias);
                }
            }

            return Math.Exp(logBias - (deviance / (2 * _settings.ScaleFactor * _settings.ScaleFactor)));
        }
    }
}
