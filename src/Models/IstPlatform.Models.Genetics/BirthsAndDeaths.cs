using System.Runtime.CompilerServices;

namespace IstPlatform.Models.Genetics;

/// <summary>
/// Births and deaths with overlapping generations, which make genetic drift. Each year a female has a daughter with the chance
/// b = 1 / (T - 1), where T is the generation time. Random deaths then bring her stock back to its size.
/// </summary>
/// <remarks>
/// "Methods" in Taylor and Martien's Adjunct 3 to the North Pacific minke trials' specification names them. The rates are ours.
/// </remarks>
internal static class BirthsAndDeaths
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void GiveBirth(List<string> females, GeneticModel model, Draws draws)
    {
        foreach (var mother in draws.Chosen(females.Count, model.BirthRate))
        {
            females.Add(draws.Uniform() < model.MutationsPerBirth ? Mutation.Mutate(females[mother], draws) : females[mother]);
        }
    }

    /// <summary>Removes random females until so many are left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static List<string> Thin(List<string> females, int size, Draws draws)
    {
        while (females.Count > size)
        {
            draws.Take(females);
        }

        return females;
    }
}
