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

    /// <summary>ln x = k ln 2 + 2 atanh((m - 1)/(m + 1)), where x = 2^k m and m lies between √½ and √2. For positive normal x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> Log(Vector512<double> x)
    {
        // An integer added to the bits of 1.5 * 2^52 is added to its value, which converts it exactly on any processor.
        var shift = All(6755399441055744.0);
        var exponent = (x.AsInt64() - All(0.7071067811865476).AsInt64()) >> 52;
        var k = (exponent + shift.AsInt64()).AsDouble() - shift;
        var m = (x.AsInt64() - (exponent << 52)).AsDouble();
        var s = (m - All(1)) / (m + All(1));
        var s2 = s * s;
        var s4 = s2 * s2;
        var s8 = s4 * s4;
        var low = All(2.0 / 3) + (s2 * All(2.0 / 5)) + (s4 * (All(2.0 / 7) + (s2 * All(2.0 / 9))));
        var high = All(2.0 / 11) + (s2 * All(2.0 / 13)) + (s4 * (All(2.0 / 15) + (s2 * All(2.0 / 17)))) + (s8 * All(2.0 / 19));
        return (k * All(0.6931471805599453)) + (s + s + (s * s2 * (low + (s8 * high))));
    }
}
