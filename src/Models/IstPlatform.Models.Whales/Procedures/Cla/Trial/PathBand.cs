using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static IstPlatform.Numerics.Linear.SingleLanes;
using static IstPlatform.Numerics.Linear.VectorMath;
using Lanes = System.Runtime.Intrinsics.Vector512<float>;

namespace IstPlatform.Models.Whales.Procedures.Cla.Trial;

/// <summary>
/// Population paths and their likelihood sums on a grid: a productivity in each of 16 lanes, and rows from the largest stock to the
/// smallest. With w = 1/K, d = P/K, r the growth rate and g = -∂d/∂w, a year of the <see cref="ClaPopulationModel"/> is
/// <code>d' = d (1 + r - r d²) - C w        g' = g (1 + r - 3 r d²) + C</code>
/// Numbers of animals are in the grid's unit, which keeps them within single precision's range.
/// </summary>
internal sealed class PathBand
{
    /// <summary>Depletion is kept for this many years, the present one included, for estimates that are reported late.</summary>
    public const int YearsKept = 12;

    private readonly LaneTable _table = new();
    private Lanes _growthRate;
    private Lanes _extinctionW;

    private enum Column
    {
        InverseSize,
        InverseSizePerRow,
        Sensitivity,
        MeanResidual,
        Misfit,
        Sightings,
        FirstDepletion,
    }

    /// <summary>The rows in use. Those in which every path has died out are dropped.</summary>
    public int Rows { get; private set; }

    /// <summary>The years of catch that the paths have been through.</summary>
    public int Years { get; private set; }

    /// <summary>w.</summary>
    public Span<Lanes> InverseSize { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => Get(Column.InverseSize); }

    /// <summary>The derivative of w along the rows.</summary>
    public Span<Lanes> InverseSizePerRow { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => Get(Column.InverseSizePerRow); }

    /// <summary>g.</summary>
    public Span<Lanes> Sensitivity { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => Get(Column.Sensitivity); }

    /// <summary>m = 1'He / h, where e = ln N - ln P and h = 1'H1.</summary>
    public Span<Lanes> MeanResidual { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => Get(Column.MeanResidual); }

    /// <summary>(e - m)'H(e - m).</summary>
    public Span<Lanes> Misfit { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => Get(Column.Misfit); }

    /// <summary>Σ P/z over the zero estimates.</summary>
    public Span<Lanes> Sightings { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => Get(Column.Sightings); }

    /// <summary>d after a number of years, which must be among those kept. It is 0 for a path that has died out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Lanes> Depletion(int years) => Get(Column.FirstDepletion + (years % YearsKept));

    /// <summary>Chooses the rows and puts every path at its start. False if no rows will serve.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryLay(Lanes growthRate, ReadOnlySpan<float> catches, in GridPlan plan)
    {
        // Rounded so that 1 + r is exact, which makes d = 1 an equilibrium.
        _growthRate = growthRate + All(1) - All(1);
        if (!TryFindExtinction(catches, out var sensitivity))
        {
            return false;
        }

        // The rows are even in z = ln(w/(wc - w)), where wc is the w that just dies out. A large stock has P near e^-z / wc,
        // and a nearly extinct one has P near g e^-z.
        var lowZ = -Log((All(plan.LargeStock) * _extinctionW) + All(plan.SurvivingMultiple));
        var highZ = AtLeast(Log(sensitivity / All(plan.SmallStock)), lowZ + All(2));
        var steps = MathF.Ceiling(Largest(highZ - lowZ) / plan.Step);
        if (!(steps <= GridPlan.MostSteps))
        {
            return false;
        }

        Rows = GridPlan.LowTailRows + (int)steps + 1 + GridPlan.HighTailRows;
        Years = 0;
        _table.Reserve((int)Column.FirstDepletion + YearsKept, Rows);
        LayRows(lowZ, (highZ - lowZ) / All(steps));
        Depletion(0).Fill(All(1));
        Sensitivity.Clear();
        MeanResidual.Clear();
        Misfit.Clear();
        Sightings.Clear();
        return true;
    }

    /// <summary>Takes every path through further years of catch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(ReadOnlySpan<float> catches)
    {
        var w = InverseSize;
        var g = Sensitivity[..w.Length];
        var r = _growthRate;
        var onePlusR = All(1) + r;
        var from = Depletion(Years)[..w.Length];
        foreach (var amount in catches)
        {
            var to = Depletion(++Years)[..w.Length];
            var yearsCatch = All(amount);
            for (var row = 0; row < w.Length; row++)
            {
                var d = from[row];
                var crowding = r * d * d;
                var growth = onePlusR - crowding;
                to[row] = PositivePart((d * growth) - (yearsCatch * w[row]));
                g[row] = (g[row] * (growth - (crowding + crowding))) + yearsCatch;
            }

            from = to;
        }

        while (Rows > GridPlan.LowTailRows && from[Rows - 2] == Lanes.Zero && from[Rows - 1] == Lanes.Zero)
        {
            Rows--;
        }
    }

    /// <summary>Writes e = ln(N/P) for an estimate.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Residuals(int years, float estimate, Span<Lanes> residuals)
    {
        var w = InverseSize;
        var d = Depletion(years)[..w.Length];
        for (var row = 0; row < w.Length; row++)
        {
            residuals[row] = Log(All(estimate) * w[row] / (d[row] + All(1e-20f)));
        }
    }

    /// <summary>
    /// Adds one independent residual v, of unit variance and with mean <paramref name="loading"/> × ln b once multiplied by
    /// <paramref name="scale"/>. This is Welford's update, which subtracts no large sums.
    /// </summary>
    /// <param name="information">h before this residual.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddResiduals(ReadOnlySpan<Lanes> residuals, double scale, double loading, double information)
    {
        var mean = MeanResidual;
        var misfit = Misfit[..mean.Length];
        var after = information + (loading * loading);
        var (gain, kept) = (All((float)(loading / after)), All((float)(information / after)));
        var (scales, loadings) = (All((float)scale), All((float)loading));
        for (var row = 0; row < mean.Length; row++)
        {
            var surprise = (scales * residuals[row]) - (loadings * mean[row]);
            mean[row] += gain * surprise;
            misfit[row] += kept * surprise * surprise;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddZeroEstimate(int years, float multiplier)
    {
        var w = InverseSize;
        var d = Depletion(years);
        var sightings = Sightings;
        for (var row = 0; row < w.Length; row++)
        {
            sightings[row] += d[row] / (w[row] * All(multiplier));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Lanes> Get(Column column) => _table.Column((int)column, Rows);

    /// <summary>
    /// Finds wc, and g there. Carried on below d = 0 without the cubic term, final depletion is a concave, falling function of w,
    /// so Newton's method closes in from above. False if it does not settle.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryFindExtinction(ReadOnlySpan<float> catches, out Lanes sensitivity)
    {
        var w = All(1) / LeastSize(catches);
        var r = _growthRate;
        var onePlusR = All(1) + r;
        for (var iteration = 0; ; iteration++)
        {
            var d = All(1);
            var g = Lanes.Zero;
            foreach (var amount in catches)
            {
                var alive = PositivePart(d);
                var crowding = r * d * alive;
                var growth = onePlusR - crowding;
                d = (d * growth) - (All(amount) * w);
                g = (g * (growth - (crowding + crowding))) + All(amount);
            }

            var change = d / g;
            w += change;
            var isSettled = !Vector512.GreaterThanAny(-change, w * All(1e-4f));
            if (isSettled || iteration == 40)
            {
                (_extinctionW, sensitivity) = (w, g);
                return isSettled;
            }
        }
    }

    /// <summary>
    /// A size too small to survive. A stock yields at most 0.385 r K a year, so K (1 + 0.385 r n) must exceed the catch of the
    /// first n years, for every n.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Lanes LeastSize(ReadOnlySpan<float> catches)
    {
        var yield = All(0.385f) * _growthRate;
        var (total, room, least) = (0f, All(1), Lanes.Zero);
        foreach (var amount in catches)
        {
            total += amount;
            room += yield;
            least = AtLeast(All(total) / room, least);
        }

        return least;
    }

    /// <summary>Beyond the even part the steps in z grow geometrically, so that a few rows cover each tail.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void LayRows(Lanes lowZ, Lanes step)
    {
        var w = InverseSize;
        var wPerRow = InverseSizePerRow;
        var stretch = GridPlan.Stretch;
        for (var row = 0; row < w.Length; row++)
        {
            var low = GridPlan.LowTailStep * stretch[Math.Min(row, stretch.Length - 1)];
            var high = GridPlan.HighTailStep * stretch[Math.Min(w.Length - 1 - row, stretch.Length - 1)];
            var z = lowZ + (step * All(row - GridPlan.LowTailRows)) + All((high - low) / GridPlan.StretchRate);
            var odds = Exp(-z);
            var share = All(1) / (All(1) + odds);
            w[row] = _extinctionW * share;
            wPerRow[row] = w[row] * (odds * share) * (step + All(high + low));
        }
    }
}
