using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using IstPlatform.Numerics;
using IstPlatform.Numerics.Linear;
using IstPlatform.Numerics.Reverse;

namespace IstPlatform.Models.Tuna.Fitting;

/// <summary>
/// -ln L = n Σ_k p_k ln(p_k / p̂_k) for one sample of a catch, whose ages are in proportion to s_a N_a.
/// Each of the K fitted shares is (1 - K ε) × its share + ε, so that none is zero and they still sum to 1.
/// </summary>
/// <remarks>The multinomial likelihood of Attachment D of the 2002 CCSBT workshop report, "Catch-at-age and catch-at-length".</remarks>
/// <param name="key">The share of each age (columns) in each length bin (rows); null for a sample of ages.</param>
internal sealed class Multinomial(Variable selectivity, Variable numbers, BandedMatrix? key, Sample sample)
    : Operation(1, selectivity, numbers)
{
    public const double Floor = 1e-6;

    private readonly Variable fitted = NewVariable(numbers.Tape, sample.Shares.Length);
    private readonly double[] counts = Lanes.Padded([.. sample.Shares.Select(share => sample.Size * share)]);
    private readonly double perfect = sample.Shares.Where(share => share > 0).Sum(share => sample.Size * share * PortableMath.Log(share));
    private double total;

    public Sample Sample => sample;

    public double[] Fitted => [.. fitted.Values.ToArray().Select(share => (Kept * share) + Floor)];

    private double Kept => 1 - (fitted.Length * Floor);

    [MethodImpl(Lanes.Hot)]
    public override void Forward()
    {
        var s = selectivity.ValueBlocks;
        var n = numbers.ValueBlocks;
        var shares = fitted.ValueBlocks;
        Span<double> byAge = stackalloc double[n.Length * Lanes.Width];
        var ages = key is null ? shares : Lanes.Blocks(byAge);
        total = Lanes.Dot(s, n);
        var scale = Lanes.All(1 / total);
        for (var i = 0; i < n.Length; i++)
        {
            ages[i] = s[i] * n[i] * scale;
        }

        if (key is not null)
        {
            shares.Clear();
            key.AddProduct(byAge, shares);
        }

        var observed = Lanes.Blocks(counts);
        var (sum, kept) = (Vector512<double>.Zero, Lanes.All(Kept));
        for (var i = 0; i < shares.Length; i++)
        {
            if (observed[i] != Vector512<double>.Zero)
            {
                sum += observed[i] * VectorMath.Log((kept * shares[i]) + Lanes.All(Floor));
            }
        }

        // The logarithm of a block does not pass on a NaN.
        Result.Value = total is > 1e-300 and < double.PositiveInfinity ? perfect - Lanes.Total(sum) : double.NaN;
    }

    [MethodImpl(Lanes.Hot)]
    public override void Backward()
    {
        var shares = fitted.ValueBlocks;
        var toShares = fitted.AdjointBlocks;
        var observed = Lanes.Blocks(counts);
        var (kept, factor) = (Lanes.All(Kept), Lanes.All(-Result.Adjoint * Kept / total));
        for (var i = 0; i < shares.Length; i++)
        {
            toShares[i] = factor * observed[i] / ((kept * shares[i]) + Lanes.All(Floor));
        }

        var s = selectivity.ValueBlocks;
        var n = numbers.ValueBlocks;
        Span<double> byAge = stackalloc double[n.Length * Lanes.Width];
        var toAges = key is null ? toShares : Lanes.Blocks(byAge);
        key?.Transposed.AddProduct(fitted.Adjoints, toAges);

        // Every age also adds to the total, by which all shares are divided.
        var throughTotal = Lanes.All(Lanes.Dot(toShares, shares));
        for (var i = 0; i < n.Length; i++)
        {
            var owed = toAges[i] - throughTotal;
            selectivity.AdjointBlocks[i] += owed * n[i];
            numbers.AdjointBlocks[i] += owed * s[i];
        }
    }
}
