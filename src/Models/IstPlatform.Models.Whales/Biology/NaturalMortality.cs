using IstPlatform.Numerics;

namespace IstPlatform.Models.Whales.Biology;

/// <summary>Natural mortality M, which is linear between the given ages and level beyond them. Survival is S = exp(-M).</summary>
/// <remarks>Equation B.1d of the North Pacific minke trials' specification. The shape is that of the single-stock trials.</remarks>
internal sealed class NaturalMortality(IReadOnlyList<(int Age, double Mortality)> points)
{
    private readonly List<(int Age, double Mortality)> sorted = [.. points.OrderBy(point => point.Age)];

    public double Survival(int age)
    {
        var below = sorted.LastOrDefault(point => point.Age <= age, sorted[0]);
        var above = sorted.FirstOrDefault(point => point.Age >= age, sorted[^1]);
        var rise = above.Age == below.Age ? 0 : (above.Mortality - below.Mortality) * (age - below.Age) / (above.Age - below.Age);
        return PortableMath.Exp(-(below.Mortality + rise));
    }
}
