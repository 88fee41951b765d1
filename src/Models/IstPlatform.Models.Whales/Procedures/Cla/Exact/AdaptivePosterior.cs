using IstPlatform.Modelling.Computations;
using IstPlatform.Numerics;
using IstPlatform.Numerics.Optimisation;
using IstPlatform.Numerics.Quadrature;

namespace IstPlatform.Models.Whales.Procedures.Cla.Exact;

/// <summary>
/// The posterior distribution of the control law by adaptive quadrature in double precision. This class integrates over productivity,
/// in panels that are halved until the probability at the limit is known well enough; each node is a <see cref="ProductivitySlice"/>.
/// </summary>
internal sealed class AdaptivePosterior
{
    private const int MostPanels = 64;
    private const string Advice = "look for centuries without a catch, a very high productivity_max, or very small CVs";

    private readonly PathModel _model;
    private readonly ClaSettings _settings;
    private readonly double _tolerance;
    private readonly List<Panel> _panels;

    private AdaptivePosterior(in ClaData data, ClaSettings settings, double tolerance)
    {
        _model = new PathModel(data, settings);
        _settings = settings;
        _tolerance = tolerance;
        _panels = [NewPanel(0, 0.5), NewPanel(0.5, 1)];
    }

    public static ClaLimit Limit(in ClaData data, ClaSettings settings, ClaPrecision precision) =>
        new AdaptivePosterior(data, settings, precision == ClaPrecision.Exact ? 2e-6 : 2e-4).Solve();

    /// <summary>The distribution function of the control law, at evenly spaced values from 0 to its 0.99 quantile.</summary>
    public static (double Limit, double Probability)[] Distribution(in ClaData data, ClaSettings settings, int points)
    {
        var posterior = new AdaptivePosterior(data, settings with { Percentile = 0.99 }, 2e-6);
        var highest = posterior.Solve().Limit;
        var total = posterior._panels.Sum(panel => panel.Mass);
        return highest == 0 ? [(0, 1)] :
        [
            .. Enumerable.Range(0, points).Select(i => highest * i / (points - 1))
                .Select(limit => (limit, Math.Clamp(posterior.ProbabilityAtMost(limit, total), 0, 1))),
        ];
    }

    private double ProbabilityAtMost(double limit, double total)
    {
        Checkpoints.Reach();
        return 1 - (_panels.Sum(panel => panel.MassAbove(limit)) / total);
    }

    private ClaLimit Solve()
    {
        while (true)
        {
            var logScale = _panels.Max(panel => panel.Slices.Max(slice => slice.LogMass));
            _panels.ForEach(panel => panel.Rescale(logScale));
            var total = _panels.Sum(panel => panel.Mass);
            if (!(_panels.Sum(panel => panel.MassAtEnds) < (1e-4 + (5 * _tolerance)) * total))
            {
                throw new UnsolvedCaseException($"the data and settings point to sizes that double precision cannot tell apart; {Advice}");
            }

            var belowProtection = Math.Clamp(ProbabilityAtMost(0, total), 0, 1);
            var allowsCatch = belowProtection < _settings.Percentile && _model.HasPositiveEstimate && _settings.Slope > 0;
            var limit = allowsCatch ? Quantile(total) : 0;

            var rough = _panels.Where(panel => panel.Error(limit) > _tolerance * total).ToList();
            if (rough.Count == 0 || _panels.Count >= MostPanels)
            {
                var unresolved = rough.Sum(panel => panel.Error(limit)) + _panels.Sum(panel => panel.MassUnresolved);
                return unresolved > _tolerance * total
                    ? throw new UnsolvedCaseException($"the integration reached its limit of steps; {Advice}")
                    : new ClaLimit(limit, belowProtection);
            }

            foreach (var panel in rough)
            {
                var middle = (panel.From + panel.To) / 2;
                _panels.Remove(panel);
                _panels.AddRange(NewPanel(panel.From, middle), NewPanel(middle, panel.To));
            }
        }
    }

    private double Quantile(double total)
    {
        double Shortfall(double limit) => _settings.Percentile - ProbabilityAtMost(limit, total);

        var (low, high) = (0.0, _settings.Slope * _settings.ProductivityMax * _model.LargestEstimate / 16);
        while (Shortfall(high) > 0 && double.IsFinite(high))
        {
            (low, high) = (high, 4 * high);
        }

        return Root.Between(share => Shortfall(share * high), low / high, 1, 1e-10) * high
            ?? throw new UnsolvedCaseException($"no finite limit reaches the percentile; {Advice}");
    }

    /// <summary>μ = μmin + (μmax - μmin) s² for s in [0, 1], which puts more nodes near 0, where small limits need them.</summary>
    private Panel NewPanel(double from, double to)
    {
        var slices = new ProductivitySlice[ChebyshevSeries.Points];
        var range = _settings.ProductivityMax - _settings.ProductivityMin;
        for (var i = 0; i < slices.Length; i++)
        {
            var s = from + ((to - from) * ChebyshevSeries.Node(i));
            slices[i] = new ProductivitySlice(_model, _settings, _settings.ProductivityMin + (range * s * s), _tolerance);
        }

        return new Panel(from, to, slices);
    }

    private sealed class Panel(double from, double to, ProductivitySlice[] slices)
    {
        private readonly double[] _weights = new double[slices.Length];

        public double From => from;

        public double To => to;

        public ProductivitySlice[] Slices => slices;

        public double Mass => ChebyshevSeries.Through(_weights).Integral().At(1);

        public double MassAtEnds => Density(slice => slice.ShareAtEnds).Integral().At(1);

        public double MassUnresolved => Density(slice => slice.ShareUnresolved).Integral().At(1);

        /// <summary>Masses are kept as logarithms until the largest is known, because ill-fitting data make them all underflow.</summary>
        public void Rescale(double logScale)
        {
            for (var i = 0; i < slices.Length; i++)
            {
                var s = from + ((to - from) * ChebyshevSeries.Node(i));
                _weights[i] = (to - from) * s * PortableMath.Exp(slices[i].LogMass - logScale);
            }
        }

        public double MassAbove(double limit) => DensityAbove(limit).Integral().At(1);

        public double Error(double limit) => ChebyshevSeries.Through(_weights).Error + DensityAbove(limit).Error;

        private ChebyshevSeries DensityAbove(double limit) => Density(slice => slice.ShareAbove(limit));

        private ChebyshevSeries Density(Func<ProductivitySlice, double> share) =>
            ChebyshevSeries.Through([.. slices.Select((slice, i) => _weights[i] > 0 ? _weights[i] * share(slice) : 0)]);
    }
}
