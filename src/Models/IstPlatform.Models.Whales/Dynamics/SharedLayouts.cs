using System.Runtime.CompilerServices;
using IstPlatform.Models.Whales.Biology;

namespace IstPlatform.Models.Whales.Dynamics;

/// <summary>The variants of a trial mostly have the same selectivities, and then need only one <see cref="Layout"/>.</summary>
internal static class SharedLayouts
{
    private static readonly ConditionalWeakTable<Population, List<(Selectivity[] Others, Layout Layout)>> Shared = [];

    public static Layout Of(Population population, Selectivity[] otherSelectivities)
    {
        var known = Shared.GetOrCreateValue(population);
        lock (known)
        {
            if (known.Find(each => each.Others.Length == otherSelectivities.Length
                && each.Others.Zip(otherSelectivities).All(pair => pair.First.IsSameAs(pair.Second))).Layout is { } layout)
            {
                return layout;
            }

            known.Add((otherSelectivities, new Layout(population, otherSelectivities)));
            return known[^1].Layout;
        }
    }
}
