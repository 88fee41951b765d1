using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace IstPlatform.Numerics.Linear;

/// <summary>
/// Vectors of 16 single-precision lanes. As with <see cref="Lanes"/>, the bits do not depend on the processor.
/// </summary>
public static class SingleLanes
{
    public const int Width = 16;

    /// <summary>A positive number's bits, read as an integer, times this, are its logarithm plus a constant, within 0.03.</summary>
    public const float LogPerBit = Ln2 / (1 << 23);

    internal const float Ln2 = 0.6931472f;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<float> All(float value) => Vector512.Create(value);

    /// <summary>The smaller, or <paramref name="bound"/> if the value is NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<float> AtMost(Vector512<float> value, Vector512<float> bound) =>
        Vector512.ConditionalSelect(Vector512.LessThan(value, bound), value, bound);

    /// <summary>The larger, or <paramref name="bound"/> if the value is NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<float> AtLeast(Vector512<float> value, Vector512<float> bound) =>
        Vector512.ConditionalSelect(Vector512.GreaterThan(value, bound), value, bound);

    /// <summary>max(0, value) in one instruction: a negative number's bits are a negative integer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<float> PositivePart(Vector512<float> value) => Vector512.Max(value.AsInt32(), Vector512<int>.Zero).AsSingle();

    /// <summary>The sum of the lanes, in a fixed order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Total(Vector512<float> value)
    {
        var eight = value.GetLower() + value.GetUpper();
        var four = eight.GetLower() + eight.GetUpper();
        return four[0] + four[1] + (four[2] + four[3]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Largest(Vector512<float> value)
    {
        var eight = Vector256.Max(value.GetLower(), value.GetUpper());
        var four = Vector128.Max(eight.GetLower(), eight.GetUpper());
        return Math.Max(Math.Max(four[0], four[1]), Math.Max(four[2], four[3]));
    }
}
