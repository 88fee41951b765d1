using System.Runtime.CompilerServices;
using IstPlatform.Numerics;

namespace IstPlatform.Models.Genetics;

/// <summary>The numbered draws of one year, or one sample, of a named stream.</summary>
internal sealed class Draws(RandomStream stream, int year)
{
    private const string Bases = "ACGT";

    private int count;

    public static string Founder(int basePairs) => new(Bases[0], basePairs);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Uniform() => stream.Uniform(year, count++);

    /// <summary>A whole number from 0 to one less than the limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Below(int limit) => Math.Min((int)(Uniform() * limit), limit - 1);

    /// <summary>Exponential, with a mean of 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Wait() => -PortableMath.Log(Uniform());

    /// <summary>A haplotype with one base pair changed to one of the three other bases.</summary>
    public string Mutate(string haplotype)
    {
        var bases = haplotype.ToCharArray();
        var site = Below(bases.Length);
        bases[site] = Bases[(Bases.IndexOf(bases[site], StringComparison.Ordinal) + 1 + Below(3)) % Bases.Length];
        return new string(bases);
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
