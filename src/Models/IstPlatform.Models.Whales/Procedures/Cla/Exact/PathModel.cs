using System.Numerics;
using System.Runtime.CompilerServices;
using IstPlatform.Numerics;
using IstPlatform.Numerics.Quadrature;

namespace IstPlatform.Models.Whales.Procedures.Cla.Exact;

/// <summary>The paths of the <see cref="ClaPopulationModel"/>, in its symbols, and their likelihood, in double precision.</summary>
internal sealed class PathModel
{
    private const int Points = ChebyshevSeries.Points;

    private readonly double[] _catches;
    private readonly (int YearsBefore, double LogEstimate, double Cv)[] _positives;
    private readonly (int YearsBefore, double Multiplier)[] _zeros;
    private readonly double[][]? _whitening;
    private readonly double[] _whitenedOnes;
    private readonly double _information;
    private readonly double _power;
    private readonly BiasIntegral _bias;
    private readonly double[] _paths;
    private readonly double[] _residuals;

    public PathModel(in ClaData data, ClaSettings settings)
    {
        List<(int, double, double)> positives = [];
        List<(int, double)> zeros = [];
        foreach (var survey in data.Surveys)
        {
            if (survey.Estimate > 0)
            {
                positives.Add((data.YearsBefore(survey), PortableMath.Log(survey.Estimate), survey.Cv));
                LargestEstimate = Math.Max(LargestEstimate, survey.Estimate);
            }
            else
            {
                zeros.Add((data.YearsBefore(survey), survey.PoissonMultiplier));
            }
        }

        (_catches, _positives, _zeros, _whitening) = (data.Catches.ToArray(), [.. positives], [.. zeros], data.Whitening);
        _whitenedOnes = [.. positives.Select(_ => 1.0)];
        Whiten(_whitenedOnes);
        _information = _whitenedOnes.Sum(one => one * one);
        _power = 1 / (settings.ScaleFactor * settings.ScaleFactor);
        _bias = new BiasIntegral(_power * _information, settings.BiasMin, settings.BiasMax);
        _paths = new double[(_catches.Length + 1) * Points];
        _residuals = new double[_positives.Length];
    }

    public double LargestEstimate { get; }

    public bool HasPositiveEstimate => _positives.Length > 0;

    /// <summary>The w at which the final depletion is the one given.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double InverseSizeAt(double depletion, double growthRate)
    {
        if (depletion == 1)
        {
            return 0;
        }

        // Carried on below d = 0 without the cubic term, final depletion is a concave, falling function of w. So Newton's method closes
        // in from above without overshooting, and it starts above: no stock smaller than one year's catch survives. It ends when a step
        // no longer lowers w, so it needs no limit.
        var w = 1 / _catches.Max();
        while (true)
        {
            var (d, g) = (1.0, 0.0);
            foreach (var yearsCatch in _catches)
            {
                (d, g) = ClaPopulationModel.NextPastZero(d, g, growthRate, yearsCatch, w);
            }

            var next = w - ((depletion - d) / g);
            if (!(next < w))
            {
                return w;
            }

            w = next;
        }
    }

    /// <summary>For one panel's values of w: final depletion, and the logarithm of the posterior density in w, up to a constant.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(double growthRate, ReadOnlySpan<double> w, Span<double> depletion, Span<double> logDensity)
    {
        Span<double> g = stackalloc double[Points];
        _paths.AsSpan(0, Points).Fill(1);
        for (var year = 0; year < _catches.Length; year++)
        {
            for (var i = 0; i < Points; i += Vector<double>.Count)
            {
                var d = new Vector<double>(_paths, (year * Points) + i);
                var next = ClaPopulationModel.Next(d, new(g[i..]), growthRate, _catches[year], new(w[i..]));
                next.G.CopyTo(g[i..]);
                next.D.CopyTo(_paths, ((year + 1) * Points) + i);
            }
        }

        _paths.AsSpan(_catches.Length * Points).CopyTo(depletion);
        for (var i = 0; i < Points; i++)
        {
            // The prior is uniform in depletion, so its density in w is g.
            logDensity[i] = depletion[i] > 0 ? PortableMath.Log(g[i]) + LogLikelihood(i, w[i]) : double.NegativeInfinity;
        }
    }

    /// <summary>With e = ln N - ln P and m = 1'He / h, the deviance at bias b is (e - m)'H(e - m) + h (m - ln b)² + 2 b Σ P/z.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double LogLikelihood(int node, double w)
    {
        for (var i = 0; i < _positives.Length; i++)
        {
            _residuals[i] = _positives[i].LogEstimate - PortableMath.Log(_paths[(_positives[i].YearsBefore * Points) + node] / w);
        }

        Whiten(_residuals);
        var (mean, misfit, sightings) = (0.0, 0.0, 0.0);
        for (var i = 0; i < _residuals.Length; i++)
        {
            mean += _whitenedOnes[i] * _residuals[i] / _information;
        }

        for (var i = 0; i < _residuals.Length; i++)
        {
            var deviation = _residuals[i] - (mean * _whitenedOnes[i]);
            misfit += deviation * deviation;
        }

        foreach (var (yearsBefore, multiplier) in _zeros)
        {
            sightings += _paths[(yearsBefore * Points) + node] / (w * multiplier);
        }

        return _bias.Log(mean, _power * sightings) - (_power * misfit / 2);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Whiten(double[] values)
    {
        for (var i = values.Length - 1; i >= 0; i--)
        {
            if (_whitening is null)
            {
                values[i] /= _positives[i].Cv;
                continue;
            }

            var sum = 0.0;
            for (var j = 0; j <= i; j++)
            {
                sum += _whitening[i][j] * values[j];
            }

            values[i] = sum;
        }
    }
}
