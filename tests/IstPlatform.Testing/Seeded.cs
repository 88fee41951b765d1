using CsCheck;

namespace IstPlatform.Testing;

/// <summary>The same random cases on every run. CsCheck's own <c>seed</c> fixes only the first case of a sample.</summary>
public static class Seeded
{
    public static T[] Draw<T>(Gen<T> generator, int count)
    {
        var random = new PCG(1, 1);
        return [.. Enumerable.Range(0, count).Select(index => generator.Generate(random, null, out _))];
    }
}
