using System.Runtime.CompilerServices;
using IstPlatform.Numerics.Linear;
using IstPlatform.Numerics.Reverse;

namespace IstPlatform.Models.Tuna.Dynamics;

/// <summary>Last year's survivors a year older, with the oldest gathered in the plus group, and the recruits at age 0.</summary>
internal sealed class NewYear(Variable survivors, Variable recruits) : Operation(survivors.Length, survivors, recruits)
{
    [MethodImpl(Lanes.Hot)]
    public override void Forward()
    {
        var now = Result.Values;
        now[0] = recruits.Value;
        survivors.Values[..^1].CopyTo(now[1..]);
        now[^1] += survivors.Values[^1];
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
