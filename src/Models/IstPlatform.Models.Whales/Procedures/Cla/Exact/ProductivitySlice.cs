using IstPlatform.Modelling.Computations;
using IstPlatform.Numerics;
using IstPlatform.Numerics.Optimisation;
using IstPlatform.Numerics.Quadrature;

namespace IstPlatform.Models.Whales.Procedures.Cla.Exact;

/// <summary>
/// The posterior distribution over stock size at one productivity. With w = 1/K running from w0 (the prior's highest depletion) to
/// w1 (its lowest), the variable of integration is z = ln((w - w0)/(w1 - w)). That opens up both ends: huge stocks that the catches
/// hardly touched, and the narrow range of sizes that came close to extinction.
/// </summary>
internal sealed class ProductivitySlice
{
    private const double FirstPanelWidth = 4;
    private const int MostPanels = 100;

    // Beyond this, w differs from w1 by little more than rounding error.
    private const double HighestZ = 32;

    private readonly PathModel _model;
    private readonly double _protectionLevel;
    private readonly double _growthRate;
    private readonly double _harvestRate;
    private readonly double _lowestW;
    private readonly double _rangeOfW;
    private readonly List<Panel> _panels = [];
    private readonly double[] _shares;

    public ProductivitySlice(PathModel model, ClaSettings settings, double productivity, double tolerance)
    {
        _model = model;
        _protectionLevel = settings.ProtectionLevel;
        _growthRate = settings.GrowthFactor * productivity;
        _harvestRate = ControlLaw.HarvestRate(settings, productivity);
        _lowestW = model.InverseSizeAt(settings.DepletionMax, _growthRate);
        _rangeOfW = model.InverseSizeAt(settings.DepletionMin, _growthRate) - _lowestW;

        // The prior alone falls as e^z once the stock is far larger than both its catches and its estimates.
        var lowestZ = -20 - Math.Max(0, PortableMath.Log(_rangeOfW * model.LargestEstimate / settings.BiasMax));
        for (var to = HighestZ; to > lowestZ; to -= FirstPanelWidth)
        {
            _panels.Insert(0, NewPanel(to - FirstPanelWidth, to));
        }

        while (true)
        {
            var logScale = _panels.Max(panel => panel.LogScale);
            var scales = _panels.Select(panel => PortableMath.Exp(panel.LogScale - logScale)).ToArray();
            var total = _panels.Select((panel, i) => scales[i] * panel.Mass).Sum();
            var worst = Enumerable.Range(0, scales.Length).MaxBy(i => scales[i] * _panels[i].Error);
            var isRough = scales[worst] * _panels[worst].Error > tolerance * total;
            if (!isRough || _panels.Count >= MostPanels)
            {
                ShareUnresolved = isRough ? _panels.Select((panel, i) => scales[i] * panel.Error).Sum() / total : 0;
                LogMass = logScale + PortableMath.Log(total);
                _shares = [.. scales.Select(scale => scale / total)];

                // Estimates that crowd the mass against extinction give a limit of 0, however much of it lies beyond the end.
                var reachesExtinction = _panels[^1].LastDepletion < 1e-6;
                ShareAtEnds = (_shares[0] * _panels[0].DensityAt(0)) + (reachesExtinction ? 0 : _shares[^1] * _panels[^1].DensityAt(1));
                return;
            }

            var (from, to) = (_panels[worst].From, _panels[worst].To);
            _panels[worst] = NewPanel(from, (from + to) / 2);
            _panels.Insert(worst + 1, NewPanel((from + to) / 2, to));
        }
    }

    /// <summary>The logarithm of the likelihood's integral over depletion and bias.</summary>
    public double LogMass { get; }

    /// <summary>The density at the two ends of the range of z, which is about the share that lies beyond them.</summary>
    public double ShareAtEnds { get; }

    /// <summary>The error that was left when the panels reached their limit; 0 where they did not.</summary>
    public double ShareUnresolved { get; }

    /// <summary>The share in which the control law exceeds the limit; for a limit of 0, the share above the protection level.</summary>
    public double ShareAbove(double limit)
    {
        // The control law falls as z rises, so this is the share up to one cut.
        var surplusAtCut = limit == 0 ? 0 : limit / _harvestRate;
        var share = 0.0;
        for (var i = 0; i < _panels.Count; i++)
        {
            var panel = _panels[i];
            if (panel.LastSurplus <= surplusAtCut)
            {
                return share + (_shares[i] * panel.RunningMass.At(panel.Cut(surplusAtCut)));
            }

            share += _shares[i] * panel.Mass;
        }

        return share;
    }

    private Panel NewPanel(double from, double to)
    {
        Checkpoints.Reach();
        const int points = ChebyshevSeries.Points;
        Span<double> w = stackalloc double[points];
        Span<double> wPerPanel = stackalloc double[points];
        for (var i = 0; i < points; i++)
        {
            var odds = PortableMath.Exp(from + ((to - from) * ChebyshevSeries.Node(i)));
            w[i] = _lowestW + (_rangeOfW * (odds / (1 + odds)));
            wPerPanel[i] = (to - from) * _rangeOfW * odds / ((1 + odds) * (1 + odds));
        }

        Span<double> surplus = stackalloc double[points];
        Span<double> density = stackalloc double[points];
        Span<double> depletion = stackalloc double[points];
        _model.Evaluate(_growthRate, w, depletion, density);
        var logScale = double.MinValue;
        for (var i = 0; i < points; i++)
        {
            surplus[i] = ControlLaw.Surplus(depletion[i], _protectionLevel, w[i]);
            logScale = Math.Max(logScale, density[i]);
        }

        for (var i = 0; i < points; i++)
        {
            density[i] = wPerPanel[i] * PortableMath.Exp(density[i] - logScale);
        }

        var series = ChebyshevSeries.Through(density);
        var running = series.Integral();
        var surplusSeries = ChebyshevSeries.Through(surplus);
        return new Panel(from, to, logScale, running, running.At(1), series, surplusSeries, surplus[^1], depletion[^1]);
    }

    /// <param name="LogScale">The logarithm of the unit of this panel's masses and density.</param>
    /// <param name="Surplus">(D - protection level) P: the control law over Slope μ.</param>
    private sealed record Panel(
        double From,
        double To,
        double LogScale,
        ChebyshevSeries RunningMass,
        double Mass,
        ChebyshevSeries Density,
        ChebyshevSeries Surplus,
        double LastSurplus,
        double LastDepletion)
    {
        public double Error => Density.Error;

        public double DensityAt(double t) => Math.Abs(Density.At(t)) / (To - From);

        /// <summary>Where, from 0 to 1 across the panel, the surplus falls to a level; the nearer end if it does not.</summary>
        public double Cut(double level)
        {
            var excess = Surplus.At(0) - level;
            return excess > 0 ? Root.Between(t => (Surplus.At(t) - level) / excess, 0, 1, 1e-11) ?? 1 : 0;
        }
    }
}
