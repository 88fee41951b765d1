using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using IstPlatform.Models.Whales.Procedures.Cla.Exact;

namespace IstPlatform.Models.Whales.Procedures.Cla.Trial;

/// <summary>
/// Trial precision. It uses the grid that it carries while that grid's estimated errors are small, lays a new one when they are not,
/// refines that where they say, and hands the rare case that no grid serves to the adaptive quadrature.
/// </summary>
internal sealed class GridSolver
{
    private const int MostAttempts = 6;

    // How large each estimate of error may be, over the error that trial precision allows. The estimates are rough, so these are set by
    // comparison with exact precision on simulated series, to keep the worst real error at about half of what is allowed.
    private const double TailTolerance = 0.1;
    private const double RoughnessTolerance = 0.2;
    private const double RoundingTolerance = 2;
    private const double ProductivityTolerance = 4;

    private static readonly ConcurrentBag<GridSolver> Pool = [];

    private readonly PathGrid _grid = new();
    private readonly GridPosterior _posterior = new();
    private ClaSettings _settings = new();
    private LaneBiasIntegral _bias;
    private GridRefinement _refinement;
    private double _lastLimit;

    /// <summary>A solver that remembers nothing of its earlier uses but its buffers.</summary>
    public static GridSolver Rent(ClaSettings settings)
    {
        var solver = Pool.TryTake(out var pooled) ? pooled : new GridSolver();
        (solver._settings, solver._bias, solver._refinement, solver._lastLimit) = (settings, new(settings), default, double.NaN);
        solver._grid.Clear();
        return solver;
    }

    public void Return() => Pool.Add(this);

    /// <param name="wantsProbability">Whether the probability below the protection level is needed. Otherwise it may be NaN.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ClaLimit Limit(in ClaData data, bool wantsProbability)
    {
        var surveys = SurveySummary.Of(data);
        var allowsCatch = surveys.Information > 0 && _settings.Slope > 0;
        if (!allowsCatch && !wantsProbability)
        {
            return new ClaLimit(0, double.NaN);
        }

        // A narrower prior on depletion has edges that move across the rows from year to year, and a grid cannot follow them.
        if (allowsCatch && _settings is { DepletionMin: 0, DepletionMax: 1 } && TrySolve(data, surveys, wantsProbability))
        {
            return new ClaLimit(_lastLimit, wantsProbability ? Math.Clamp(_posterior.ProbabilityAtMost(0), 0, 1) : double.NaN);
        }

        _grid.Clear();
        _refinement = default;
        return AdaptivePosterior.Limit(data, _settings, ClaPrecision.Trial);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TrySolve(in ClaData data, in SurveySummary surveys, bool wantsProbability)
    {
        var carried = _grid.Rules.Length >= GridPlan.LeastBands(_settings, surveys) && _grid.TryCarry(data);
        for (var attempt = 0; attempt < MostAttempts; attempt++, carried = false)
        {
            if (!carried && !_grid.TryLay(data, _settings, GridPlan.For(_settings, surveys, _refinement)))
            {
                return false;
            }

            var errors = _posterior.Weigh(_grid, _settings, _bias);
            var guess = _lastLimit > 0 ? _lastLimit : 0.04 * _settings.Slope * _settings.ProductivityMax * surveys.Typical;
            var limit = _posterior.Quantile(_settings.Percentile, guess, expectZero: _lastLimit == 0);
            var allowed = AllowedError(limit, surveys, wantsProbability);
            var large = !(errors.LargeStocks < TailTolerance * allowed);
            var small = !(errors.SmallStocks < TailTolerance * allowed);
            var rough = !(errors.Roughness < RoughnessTolerance * allowed);
            if (large || small || rough)
            {
                // A carried grid may only be out of date. A new one that fails shows that the plan was too thrifty.
                if (!carried)
                {
                    _refinement.LargeStocks += large ? 1 : 0;
                    _refinement.SmallStocks += small || rough ? 1 : 0;
                    _refinement.Steps += rough ? 1 : 0;
                }
            }
            else if (!(limit >= 0 && errors.Rounding < RoundingTolerance * allowed))
            {
                return false;
            }
            else if (_posterior.ProductivityRoughness(_settings.Percentile) < ProductivityTolerance * allowed)
            {
                _lastLimit = limit;
                return true;
            }
            else
            {
                _refinement.Bands = _grid.Rules.Length + ((_grid.Rules.Length + 1) / 2);
            }
        }

        return false;
    }

    /// <summary>The error in probability that would move the limit by as much as trial precision allows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double AllowedError(double limit, in SurveySummary surveys, bool wantsProbability)
    {
        const double most = 0.003;
        return limit > 0 ? Math.Min(most, _posterior.LastDensity * Math.Max(0.002 * limit, 0.00002 * surveys.Largest))
            : limit == 0 ? Math.Min(wantsProbability ? most : 0.05, 0.0002 + ((_posterior.LastProbability - _settings.Percentile) / 2))
            : most;
    }
}
