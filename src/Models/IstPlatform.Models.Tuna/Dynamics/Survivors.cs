using System.Runtime.CompilerServices;
using IstPlatform.Numerics.Linear;
using IstPlatform.Numerics.Reverse;

namespace IstPlatform.Models.Tuna.Dynamics;

/// <summary>Those left after a pulse of fishing and half a year: N (1 - H) exp(-M/2).</summary>
/// <remarks>Attachment D of the 2002 CCSBT workshop report, "Population Model".</remarks>
internal sealed class Survivors(Variable numbers, Variable rate, Variable survival) : Operation(numbers.Length, numbers, rate, survival)
{
    [MethodImpl(Lanes.Hot)]
    public override void Forward()
    {
        var result = Result.ValueBlocks;
        for (var i = 0; i < result.Length; i++)
        {
            result[i] = numbers.ValueBlocks[i] * (Lanes.All(1) - rate.ValueBlocks[i]) * survival.ValueBlocks[i];
        }
    }

    [MethodImpl(Lanes.Hot)]
    public override void Backward()
    {
        var owed = Result.AdjointBlocks;
        for (var i = 0; i < owed.Length; i++)
        {
            var (n, escaped, surviving) = (numbers.ValueBlocks[i], Lanes.All(1) - rate.ValueBlocks[i], owed[i] * survival.ValueBlocks[i]);
            numbers.AdjointBlocks[i] += surviving * escaped;
            rate.AdjointBlocks[i] -= surviving * n;
            survival.AdjointBlocks[i] += owed[i] * n * escaped;
        }
    }
}
