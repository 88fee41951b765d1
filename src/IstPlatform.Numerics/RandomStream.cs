using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace IstPlatform.Numerics;

/// <summary>
/// Random numbers that are named, not drawn in sequence. A number depends only on the seed, purpose, replicate, subject, year, draw and
/// distribution, and numbers that differ in any of those are independent. Asking twice gives the same number.
/// </summary>
[SuppressMessage("Naming", "CA1711", Justification = "A stream of random numbers is the usual term.")]
public readonly struct RandomStream
{
    private readonly ulong _key;
    private readonly uint _replicate;

    /// <param name="purpose">What the noise is for, such as "survey error".</param>
    /// <param name="subject">The name of a stock or area, or "".</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RandomStream(long seed, string purpose, int replicate, string subject)
    {
        ArgumentNullException.ThrowIfNull(purpose);
        ArgumentNullException.ThrowIfNull(subject);
        _key = Absorb(Absorb(Mix((ulong)seed), purpose), subject);
        _replicate = (uint)replicate;
    }

    // The last word of the counter. A rejection sampler counts its attempts upward from its value, so it comes last.
    private enum Slot : uint
    {
        Uniform,
        Normal,
        Poisson,
        SmallShape,
        Gamma,
    }

    /// <summary>Uniform on the open interval (0, 1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Uniform(int year, int draw = 0) => Uniforms(year, draw, Slot.Uniform).First;

    /// <summary>Standard normal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Normal(int year, int draw = 0) => PortableMath.NormalQuantile(Uniforms(year, draw, Slot.Normal).First);

    /// <summary>Chi-square, with any positive degrees of freedom.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double ChiSquare(double degreesOfFreedom, int year, int draw = 0)
    {
        if (degreesOfFreedom is not (> 0 and < double.PositiveInfinity))
        {
            throw new ArgumentOutOfRangeException(nameof(degreesOfFreedom), degreesOfFreedom, "It must be positive and finite.");
        }

        // χ²(n) = 2 Gamma(n/2), and Gamma(a) = Gamma(a + 1) U^(1/a).
        var shape = degreesOfFreedom / 2;
        return shape >= 1
            ? 2 * Gamma(shape, year, draw)
            : 2 * Gamma(shape + 1, year, draw) * PortableMath.Pow(Uniforms(year, draw, Slot.SmallShape).First, 1 / shape);
    }

    /// <summary>A Poisson count. It inverts one uniform number, so that a larger mean never gives a smaller count.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Poisson(double mean, int year, int draw = 0)
    {
        if (mean is not (>= 0 and < double.PositiveInfinity))
        {
            throw new ArgumentOutOfRangeException(nameof(mean), mean, "It must be finite and not negative.");
        }

        return PoissonDistribution.Quantile(mean, Uniforms(year, draw, Slot.Poisson).First);
    }

    /// <summary>Marsaglia and Tsang's method for a shape of 1 or more: d (1 + x/√(9d))³ for a normal x, now and then rejected.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Gamma(double shape, int year, int draw)
    {
        var d = shape - (1.0 / 3);
        var spread = 1 / Math.Sqrt(9 * d);
        for (var attempt = Slot.Gamma; ; attempt++)
        {
            var (first, second) = Uniforms(year, draw, attempt);
            var x = PortableMath.NormalQuantile(first);
            var root = 1 + (spread * x);
            var cube = root * root * root;
            var square = x * x;
            if (root > 0 && (second < 1 - (0.0331 * square * square)
                || PortableMath.Log(second) < (square / 2) + (d * (1 - cube + PortableMath.Log(cube)))))
            {
                return d * cube;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double First, double Second) Uniforms(int year, int draw, Slot slot)
    {
        var (first, second) = Philox.Block(_key, (uint)year, (uint)draw, _replicate, (uint)slot);
        return (ToOpenInterval(first), ToOpenInterval(second));
    }

    /// <summary>The middle of one of 2^52 equal parts of the unit interval.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double ToOpenInterval(ulong bits) => ((long)(bits >> 12) + 0.5) * (1.0 / (1L << 52));

    /// <summary>Hashes a name into the key, four characters at a time. Its length goes first, so that "ab", "c" is not "a", "bc".</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Absorb(ulong hash, string name)
    {
        hash = Mix(hash ^ (ulong)name.Length);
        for (var start = 0; start < name.Length; start += 4)
        {
            var word = 0UL;
            for (var i = start; i < Math.Min(start + 4, name.Length); i++)
            {
                word = (word << 16) | name[i];
            }

            hash = Mix(hash ^ word);
        }

        return hash;
    }

    /// <summary>One step of SplitMix64: one-to-one, and each input bit moves about half of the output bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mix(ulong value)
    {
        value += 0x9E3779B97F4A7C15;
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }
}
