using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static IstPlatform.Numerics.Linear.SingleLanes;
using static IstPlatform.Numerics.Linear.VectorMath;
using Lanes = System.Runtime.Intrinsics.Vector512<float>;

namespace IstPlatform.Models.Whales.Procedures.Cla.Trial;

/// <summary>The posterior distribution along the rows of one <see cref="PathBand"/>, for each of its lanes.</summary>
internal sealed class BandPosterior
{
    // The density has this many zeros before its first row and after its last, for the running sum's stencil.
    private const int Padding = 2;

    private readonly LaneTable _table = new();
    private int _rows;

    private enum Column
    {
        Density,
        RunningMass,
        Surplus,
        SurplusPerRow,
        Exponent,
        Likelihood,
        Count,
    }

    /// <summary>The logarithm of the unit of this band's masses.</summary>
    public float LogScale { get; private set; }

    public Lanes Mass { get; private set; }

    /// <summary>An estimate of the mass at stocks larger than the first row's.</summary>
    public Lanes MassBeforeRows { get; private set; }

    /// <summary>An estimate of the mass at stocks smaller than the last row's.</summary>
    public Lanes MassAfterRows { get; private set; }

    /// <summary>An estimate of the mass that is misplaced because the rows are too far apart.</summary>
    public Lanes Roughness { get; private set; }

    /// <summary>An estimate of the mass that rounding has misplaced.</summary>
    public Lanes Rounding { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Weigh(PathBand paths, in LaneBiasIntegral bias, double information, bool hasZeroEstimate, float protectionLevel)
    {
        _rows = paths.Rows;
        _table.Reserve((int)Column.Count, _rows + (2 * Padding));
        bias.Likelihoods(paths, information, hasZeroEstimate, Get(Column.Exponent), Get(Column.Likelihood));
        FindScale(paths);
        FindDensity(paths, protectionLevel);
        Accumulate();
        EstimateErrors(paths);
    }

    /// <summary>
    /// Each lane's mass up to the cut at which the surplus (D - protection level) P falls to the value given, and that mass's derivative
    /// with respect to the value.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Lanes MassAbove(Lanes surplus, out Lanes derivative)
    {
        var cell = default(Cell);
        Gather(surplus, ref cell);

        // The surplus within the cell is the cubic with the ends' values and slopes. Newton's method starts from the chord.
        var (start, rise) = (cell.Surplus0 - surplus, cell.Surplus1 - cell.Surplus0);
        var cubic = cell.Slope0 + cell.Slope1 - rise - rise;
        var square = rise - cell.Slope0 - cubic;
        var t = WithinCell(-start / rise);
        var rowsPerSurplus = Lanes.Zero;
        for (var iteration = 0; iteration < 2; iteration++)
        {
            var slope = cell.Slope0 + (t * (square + square + (All(3) * t * cubic)));
            rowsPerSurplus = All(1) / AtMost(slope, All(-1e-20f));
            t = WithinCell(t - ((start + (t * (cell.Slope0 + (t * (square + (t * cubic)))))) * rowsPerSurplus));
        }

        // The running mass is such a cubic too, plus the quartic term that the density's third difference gives.
        var (f0, f1, mass) = (cell.Density0, cell.Density1, cell.Mass1 - cell.Mass0);
        var massCubic = f0 + f1 - mass - mass;
        var massSquare = mass - f0 - massCubic;
        var bump = t * (All(1) - t);
        var quartic = (cell.DensityAfter - cell.DensityBefore + (All(3) * (f0 - f1))) * All(1f / 24);
        var density = f0 + (t * (massSquare + massSquare + (All(3) * t * massCubic)));
        derivative = (density * rowsPerSurplus) & Vector512.GreaterThan(bump, Lanes.Zero);
        return cell.Mass0 + (t * (f0 + (t * (massSquare + (t * massCubic))))) + (quartic * bump * bump);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes WithinCell(Lanes t) => AtMost(AtLeast(t, Lanes.Zero), All(1));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref float Lane(ref Lanes lanes, int lane) => ref Unsafe.Add(ref Unsafe.As<Lanes, float>(ref lanes), lane);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Lanes> Get(Column column) => _table.Column((int)column, _rows);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Lanes> PaddedDensity() => _table.Column((int)Column.Density, _rows + (2 * Padding));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindScale(PathBand paths)
    {
        var exponent = Get(Column.Exponent);
        var depletion = paths.Depletion(paths.Years);
        var largest = All(float.MinValue);
        for (var row = 0; row < exponent.Length; row++)
        {
            var higher = Vector512.GreaterThan(exponent[row], largest) & Vector512.GreaterThan(depletion[row], Lanes.Zero);
            largest = Vector512.ConditionalSelect(higher, exponent[row], largest);
        }

        LogScale = Largest(largest);
    }

    /// <summary>The prior is uniform in D, so the density along the rows is the likelihood times the fall in D per row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindDensity(PathBand paths, float protectionLevel)
    {
        var w = paths.InverseSize;
        var wPerRow = paths.InverseSizePerRow;
        var g = paths.Sensitivity;
        var depletion = paths.Depletion(paths.Years);
        var exponent = Get(Column.Exponent);
        var likelihood = Get(Column.Likelihood);
        var density = PaddedDensity();
        density[0] = density[1] = density[^2] = density[^1] = Lanes.Zero;
        var logScale = All(LogScale);
        for (var row = 0; row < w.Length; row++)
        {
            var alive = Vector512.GreaterThan(depletion[row], Lanes.Zero);
            likelihood[row] = (likelihood[row] * Exp(exponent[row] - logScale)) & alive;
            density[row + Padding] = (likelihood[row] * g[row] * wPerRow[row]) & alive;
        }

        var surplus = Get(Column.Surplus);
        var surplusPerRow = Get(Column.SurplusPerRow);
        for (var row = 0; row < w.Length; row++)
        {
            var d = depletion[row];
            var size = All(1) / w[row];
            var excess = d - All(protectionLevel);
            var value = excess * d * size;
            surplus[row] = value;
            surplusPerRow[row] = -(size * wPerRow[row] * (((d + excess) * g[row]) + value)) & Vector512.GreaterThan(d, Lanes.Zero);
        }
    }

    /// <summary>A cell's mass is the integral of the polynomial through the six nearest rows. Their sum is the trapezoid rule.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Accumulate()
    {
        var f = PaddedDensity();
        var running = Get(Column.RunningMass);
        var sum = running[0] = All(0.5f) * f[Padding];
        for (var row = 1; row < running.Length; row++)
        {
            sum += (All(802f / 1440) * (f[row + 1] + f[row + 2])) - (All(93f / 1440) * (f[row] + f[row + 3]))
                + (All(11f / 1440) * (f[row - 1] + f[row + 4]));
            running[row] = sum;
        }

        Mass = sum;
    }

    /// <summary>
    /// The trapezoid rule's error on a bell curve falls steeply with the second difference of the curve's logarithm, so a row's share of
    /// the error is taken as (that difference / 6)^6, at most a half. Where a path's neighbour has died out, half of the
    /// prior between them is in doubt as well.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EstimateErrors(PathBand paths)
    {
        var f = PaddedDensity().Slice(Padding, _rows);
        var likelihood = Get(Column.Likelihood);
        var depletion = paths.Depletion(paths.Years);
        var roughness = Lanes.Zero;
        for (var row = 1; row < f.Length - 1; row++)
        {
            var (before, here, after) = (f[row - 1].AsInt32(), f[row].AsInt32(), f[row + 1].AsInt32());
            var bend = (Vector512.ConvertToSingle(after - here) - Vector512.ConvertToSingle(here - before)) * All(LogPerBit / 6);
            var square = AtMost(bend * bend, All(0.8f));
            var lost = (likelihood[row] * depletion[row]) & Vector512.Equals(depletion[row + 1], Lanes.Zero);
            roughness += (f[row] * square * square * square) + (All(0.5f) * lost);
        }

        // Rounding moves a path as a small relative change in w would. That matters within a hair of extinction, after a long recovery.
        var w = paths.InverseSize;
        var g = paths.Sensitivity;
        var jitter = Lanes.Zero;
        for (var row = 0; row < w.Length; row++)
        {
            jitter += (likelihood[row] * g[row] * w[row]) & Vector512.GreaterThan(depletion[row], Lanes.Zero);
        }

        Roughness = roughness;
        Rounding = All(1e-7f) * jitter;
        MassBeforeRows = All(0.5f) * f[0];
        MassAfterRows = likelihood[^1] * depletion[^1];
        Mass += MassAfterRows;
    }

    /// <summary>Finds each lane's cell, the pair of rows between which the surplus falls to the value given, and reads its ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(Lanes cut, ref Cell cell)
    {
        var surplusRows = Get(Column.Surplus);
        var rows = Vector512<int>.Zero;
        foreach (ref var value in surplusRows[1..^1])
        {
            rows -= Vector512.GreaterThan(value, cut).AsInt32();
        }

        var places = ((rows << 4) + Vector512<int>.Indices).AsSingle();
        var surplus = MemoryMarshal.Cast<Lanes, float>(surplusRows);
        var slope = MemoryMarshal.Cast<Lanes, float>(Get(Column.SurplusPerRow));
        var mass = MemoryMarshal.Cast<Lanes, float>(Get(Column.RunningMass));
        var density = MemoryMarshal.Cast<Lanes, float>(PaddedDensity()[(Padding - 1)..]);
        for (var lane = 0; lane < Width; lane++)
        {
            var at = BitConverter.SingleToInt32Bits(Lane(ref places, lane));
            Lane(ref cell.Surplus0, lane) = surplus[at];
            Lane(ref cell.Surplus1, lane) = surplus[at + Width];
            Lane(ref cell.Slope0, lane) = slope[at];
            Lane(ref cell.Slope1, lane) = slope[at + Width];
            Lane(ref cell.Mass0, lane) = mass[at];
            Lane(ref cell.Mass1, lane) = mass[at + Width];
            Lane(ref cell.DensityBefore, lane) = density[at];
            Lane(ref cell.Density0, lane) = density[at + Width];
            Lane(ref cell.Density1, lane) = density[at + (2 * Width)];
            Lane(ref cell.DensityAfter, lane) = density[at + (3 * Width)];
        }
    }

    private struct Cell
    {
        public Lanes Surplus0;
        public Lanes Surplus1;
        public Lanes Slope0;
        public Lanes Slope1;
        public Lanes Mass0;
        public Lanes Mass1;
        public Lanes DensityBefore;
        public Lanes Density0;
        public Lanes Density1;
        public Lanes DensityAfter;
    }
}
