using IstPlatform.Models.Whales.Biology;
using IstPlatform.Numerics;
using IstPlatform.Numerics.Differentiation;

namespace IstPlatform.Models.Whales.Dynamics;

/// <summary>
/// Natural mortality that depends on density, or on the year. M∞ is that of the life history, and X the depletion of the
/// density-dependent component at the start of the year:
/// <code>  M[a] = (M∞[a] - reduction) · (1 + A X^z) / (1 + A) · the year's multiple</code>
/// </summary>
/// <remarks>The dependence on density is that of Johnson and Punt's IWC paper SC/66a/RMP1.</remarks>
internal sealed class ChangingMortality<T>
    where T : struct, IReal<T>
{
    private readonly double[] usual;

    /// <summary>By stock: (1 + A X^z) / (1 + A).</summary>
    private readonly T[] crowding;

    /// <summary>By stock and age: this year's survival, over that of the life history.</summary>
    private readonly T[] change;

    public ChangingMortality(Layout layout)
    {
        usual = [.. layout.Population.Life.Survival.Take(layout.Ages).Select(survival => -PortableMath.Log(survival))];
        Array.Fill(crowding = new T[layout.Stocks], 1);
        Array.Fill(change = new T[layout.Stocks * layout.Ages], 1);
    }

    public ChangingMortality(ChangingMortality<T> original) =>
        (usual, crowding, change) = (original.usual, [.. original.crowding], [.. original.change]);

    /// <summary>Begins a year in which only density matters, unless <see cref="Vary"/> follows.</summary>
    public void Crowd(int stock, in Productivity productivity, T depletion)
    {
        crowding[stock] = 1 - (productivity.Relief * (1 - depletion.Pow(productivity.Compensation)));
        Vary(stock, 0, 1);
    }

    public void Vary(int stock, double reduction, double multiple)
    {
        for (var age = 0; age < usual.Length; age++)
        {
            change[(stock * usual.Length) + age] = (usual[age] - (Math.Max(0, usual[age] - reduction) * multiple * crowding[stock])).Exp();
        }
    }

    /// <summary>Scales the animals of one stock so that the usual survival then leaves the right number.</summary>
    /// <param name="numbers">By sex, then age.</param>
    public void Apply(int stock, Span<T> numbers)
    {
        var factors = change.AsSpan(stock * usual.Length, usual.Length);
        for (var age = 0; age < factors.Length; age++)
        {
            numbers[age] *= factors[age];
            numbers[factors.Length + age] *= factors[age];
        }
    }
}
