using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace IstPlatform.Numerics.Linear;

/// <summary>A constant matrix. Each block of eight rows keeps only the columns between its first and last that are not zero.</summary>
public sealed class BandedMatrix
{
    private readonly (int First, int Count)[] bands;
    private readonly ArraySegment<double> cells;

    /// <param name="cell">By row, then column.</param>
    public BandedMatrix(int rows, int columns, Func<int, int, double> cell)
        : this(rows, columns, cell, null)
    {
    }

    private BandedMatrix(int rows, int columns, Func<int, int, double> cell, BandedMatrix? transposed)
    {
        Rows = rows;
        bands = new (int, int)[Lanes.BlocksFor(rows)];
        var kept = new List<double>();
        var panel = new double[columns * Lanes.Width];
        for (var block = 0; block < bands.Length; block++)
        {
            for (var i = 0; i < panel.Length; i++)
            {
                var row = (block * Lanes.Width) + (i % Lanes.Width);
                panel[i] = row < rows ? cell(row, i / Lanes.Width) : 0;
            }

            var first = Math.Max(0, panel.AsSpan().IndexOfAnyExcept(0.0)) / Lanes.Width;
            bands[block] = (first, Lanes.BlocksFor(panel.AsSpan().LastIndexOfAnyExcept(0.0) + 1) - first);
            kept.AddRange(panel.AsSpan(first * Lanes.Width, bands[block].Count * Lanes.Width));
        }

        cells = Lanes.Aligned(kept.Count);
        kept.CopyTo(cells.AsSpan());
        Transposed = transposed ?? new BandedMatrix(columns, rows, (row, column) => cell(column, row), this);
    }

    public int Rows { get; }

    public BandedMatrix Transposed { get; }

    /// <summary>y += A x.</summary>
    [MethodImpl(Lanes.Hot)]
    public void AddProduct(ReadOnlySpan<double> x, Span<Vector512<double>> y)
    {
        var rest = Lanes.Blocks(cells);
        for (var block = 0; block < bands.Length; block++)
        {
            var factors = x.Slice(bands[block].First, bands[block].Count);
            var band = rest[..factors.Length];
            var (even, odd) = (y[block], Vector512<double>.Zero);
            var column = 0;
            for (; column < factors.Length - 1; column += 2)
            {
                even += band[column] * Lanes.All(factors[column]);
                odd += band[column + 1] * Lanes.All(factors[column + 1]);
            }

            y[block] = column < factors.Length ? even + odd + (band[column] * Lanes.All(factors[column])) : even + odd;
            rest = rest[factors.Length..];
        }
    }
}
