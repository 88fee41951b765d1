namespace IstPlatform.Models.Genetics;

/// <summary>
/// Finite-sites mutation with equal rates (Jukes-Cantor). With the chance L μ, a daughter's haplotype of L base pairs differs from her
/// mother's at one of them, which takes one of the three other bases.
/// </summary>
/// <remarks>
/// "Methods" in Taylor and Martien's Adjunct 3 to the North Pacific minke trials' specification gives L and μ. The rest is ours.
/// </remarks>
internal static class Mutation
{
    private const string Bases = "ACGT";

    /// <summary>The haplotype that all founders share.</summary>
    public static string Founder(int basePairs) => new(Bases[0], basePairs);

    public static string Mutate(string haplotype, Draws draws)
    {
        var bases = haplotype.ToCharArray();
        var site = draws.Below(bases.Length);
        bases[site] = Bases[(Bases.IndexOf(bases[site], StringComparison.Ordinal) + 1 + draws.Below(3)) % Bases.Length];
        return new string(bases);
    }
}
