using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace IstPlatform.Numerics.Linear;

/// <summary>
/// Vectors of doubles as blocks of eight lanes. The runtime splits a block where registers are narrower, every operation is exactly
/// rounded lane by lane, and sums have a fixed order, so the bits do not depend on the processor.
/// </summary>
public static class Lanes
{
    public const int Width = 8;

    /// <summary>The options of a hot loop: compiled in full on first use.</summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    public static int BlocksFor(int length) => (length + Width - 1) / Width;

    /// <summary>A copy, with zeros up to a whole number of blocks.</summary>
    public static double[] Padded(ReadOnlySpan<double> values)
    {
        var padded = new double[BlocksFor(values.Length) * Width];
        values.CopyTo(padded);
        return padded;
    }

    /// <summary>Zeroed storage that starts on a cache line, so that no block straddles two.</summary>
    public static ArraySegment<double> Aligned(int length)
    {
        var array = GC.AllocateArray<double>(length + Width, pinned: true);
        var past = (int)(Marshal.UnsafeAddrOfPinnedArrayElement(array, 0) / sizeof(double) % Width);
        return new ArraySegment<double>(array, (Width - past) % Width, length);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector512<double>> Blocks(Span<double> padded) => MemoryMarshal.Cast<double, Vector512<double>>(padded);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> All(double value) => Vector512.Create(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Total(Vector512<double> block)
    {
        var four = block.GetLower() + block.GetUpper();
        var two = four.GetLower() + four.GetUpper();
        return two[0] + two[1];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<Vector512<double>> a, ReadOnlySpan<Vector512<double>> b)
    {
        var sum = Vector512<double>.Zero;
        for (var i = 0; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return Total(sum);
    }

    /// <summary>y += factor x, over the length of x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddMultiple(Span<Vector512<double>> y, double factor, ReadOnlySpan<Vector512<double>> x)
    {
        var times = All(factor);
        for (var i = 0; i < x.Length; i++)
        {
            y[i] += times * x[i];
        }
    }
}
