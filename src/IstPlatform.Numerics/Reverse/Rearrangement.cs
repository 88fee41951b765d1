using System.Runtime.CompilerServices;
using IstPlatform.Numerics.Linear;

namespace IstPlatform.Numerics.Reverse;

internal sealed class Gather(Variable x, int[] places) : Operation(places.Length, x)
{
    [MethodImpl(Lanes.Hot)]
    public override void Forward()
    {
        var from = x.Values;
        var result = Result.Values;
        for (var i = 0; i < result.Length; i++)
        {
            result[i] = places[i] < 0 ? 0 : from[places[i]];
        }
    }

    [MethodImpl(Lanes.Hot)]
    public override void Backward()
    {
        var to = x.Adjoints;
        var adjoint = Result.Adjoints;
        for (var i = 0; i < adjoint.Length; i++)
        {
            if (places[i] >= 0)
            {
                to[places[i]] += adjoint[i];
            }
        }
    }
}

internal sealed class Concatenation(Variable[] parts) : Operation(parts.Sum(part => part.Length), [.. parts])
{
    [MethodImpl(Lanes.Hot)]
    public override void Forward()
    {
        var result = Result.Values;
        var at = 0;
        foreach (var part in parts)
        {
            foreach (var value in part.Values)
            {
                result[at++] = value;
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    public override void Backward()
    {
        var adjoint = Result.Adjoints;
        var at = 0;
        foreach (var part in parts)
        {
            foreach (ref var owed in part.Adjoints)
            {
                owed += adjoint[at++];
            }
        }
    }
}
