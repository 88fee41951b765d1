using System.Runtime.CompilerServices;
using IstPlatform.Modelling.Computations;
using IstPlatform.Numerics;

namespace IstPlatform.Models.Genetics;

/// <summary>The numbered draws of one year, or one sample, of a named stream.</summary>
internal sealed class Draws(RandomStream stream, int year)
{

    private int count;

    /// <remarks>Every loop of both simulations draws as it goes, so the checkpoint here serves them all.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Uniform()
    {
        if ((count & 4095) == 0)
        {
            Checkpoints.Reach();
        }

        return stream.Uniform(year, count++);
    }

    /// <summary>A whole number from 0 to one less than the limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Below(int limit) => Math.Min((int)(Uniform() * limit), limit - 1);

    /// <summary>Exponential, with a mean of 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Wait() => -PortableMath.Log(Uniform());

    /// <summary>The places, from the last down, of the females to whom a chance falls. The gaps between them are geometric.</summary>
    public IEnumerable<int> Chosen(int females, double chance)
    {
        var hazard = -PortableMath.Log1P(-chance);
        for (double place = females; chance > 0 && (place -= 1 + Math.Floor(Wait() / hazard)) >= 0;)
        {
            yield return (int)place;
        }
    }

    /// <summary>Removes and returns a random member, in constant time; the last takes its place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Take<T>(List<T> members) => TakeAt(members, Below(members.Count));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T TakeAt<T>(List<T> members, int place)
    {
        var taken = members[place];
        members[place] = members[^1];
        members.RemoveAt(members.Count - 1);
        return taken;
    }
}
