using System.Runtime.CompilerServices;
using IstPlatform.Numerics.Linear;
using IstPlatform.Numerics.Reverse;

namespace IstPlatform.Models.Tuna.Dynamics;

/// <summary>Last year's survivors a year older, with the oldest gathered in the plus group, and the recruits at age 0.</summary>
/// <remarks>Attachment D of the 2002 CCSBT workshop report, "Population Model".</remarks>
internal sealed class Ageing(Variable survivors, Variable recruits) : Operation(survivors.Length, survivors, recruits)
{
    /// <summary>N'[a+1] = N[a], and N'[m] = N[m-1] + N[m]. Age 0 is not written. The two may be the same numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Advance(ReadOnlySpan<double> survivors, Span<double> older)
    {
        var oldest = survivors[^1];
        survivors[..^1].CopyTo(older[1..]);
        older[^1] += oldest;
    }

    [MethodImpl(Lanes.Hot)]
    public override void Forward()
    {
        Result.Value = recruits.Value;
        Advance(survivors.Values, Result.Values);
    }

    [MethodImpl(Lanes.Hot)]
    public override void Backward()
    {
        var older = Result.Adjoints[1..];
        var owed = survivors.Adjoints;
        for (var a = 0; a < older.Length; a++)
        {
            owed[a] += older[a];
        }

        owed[^1] += older[^1];
        recruits.Adjoint += Result.Adjoint;
    }
}
