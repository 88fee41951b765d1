using System.Runtime.CompilerServices;

namespace IstPlatform.Models.Genetics;

/// <summary>What may befall a line of mothers in one stock, for each year that it is traced back.</summary>
/// <param name="MoveHazard">-ln(1 - m), where m is the chance that it had just arrived from another stock.</param>
/// <param name="Origins">Those stocks, each with its share of the arrivals.</param>
/// <param name="MergeRate">The chance that two lines are a newborn and her mother.</param>
internal sealed record LineRates(double MoveHazard, (int Stock, double Share)[] Origins, double MergeRate);

/// <param name="Parent">Null for one whose line reaches the founders alone.</param>
internal readonly record struct Ancestor(double YearsAgo, int? Parent);

/// <summary>
/// Traces a sample's lines of mothers back through whole years, undoing each year's dispersal and then its births. The hazards of
/// all that could happen are laid end to end, and one exponential wait runs along them, so years with no event cost nothing.
/// </summary>
internal sealed class Genealogy
{
    private readonly LineRates[] rates;
    private readonly Draws draws;
    private readonly List<Ancestor> tree = [];
    private readonly List<int>[] lines;
    private readonly List<(int Stock, int Line)> moved = [];
    private double wait;

    private Genealogy(GeneticStock[] stocks, LineRates[] rates, Draws draws)
    {
        (this.rates, this.draws, wait) = (rates, draws, draws.Wait());
        lines = new List<int>[stocks.Length];
        for (var stock = 0; stock < lines.Length; stock++)
        {
            lines[stock] = [.. Enumerable.Range(tree.Count, stocks[stock].Sample)];
            tree.AddRange(Enumerable.Repeat(new Ancestor(0, null), stocks[stock].Sample));
        }
    }

    /// <summary>The sampled females stock by stock, then their common ancestors from the latest to the earliest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static List<Ancestor> Trace(GeneticStock[] stocks, LineRates[] rates, int years, Draws draws)
    {
        var genealogy = new Genealogy(stocks, rates, draws);
        var whole = (2 * genealogy.tree.Count) - 1;
        for (var ago = 0.0; genealogy.tree.Count < whole && (ago += genealogy.SkipQuietYears() + 1) <= years;)
        {
            genealogy.UndoDispersal();
            genealogy.UndoBirths(ago);
        }

        return genealogy.tree;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double SkipQuietYears()
    {
        var yearly = 0.0;
        for (var stock = 0; stock < lines.Length; stock++)
        {
            yearly += (lines[stock].Count * rates[stock].MoveHazard) + MergeHazard(stock);
        }

        var quiet = Math.Floor(wait / yearly);
        wait = Math.Abs(wait - (quiet * yearly));
        return quiet;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void UndoDispersal()
    {
        for (var stock = 0; stock < lines.Length; stock++)
        {
            var (untried, hazard) = (lines[stock].Count, rates[stock].MoveHazard);
            for (; wait < untried * hazard; wait = draws.Wait())
            {
                untried = Math.Max(0, untried - 1 - (int)(wait / hazard));
                moved.Add((ChooseOrigin(rates[stock].Origins), Draws.TakeAt(lines[stock], untried)));
            }

            wait -= untried * hazard;
        }

        foreach (var (stock, line) in moved)
        {
            lines[stock].Add(line);
        }

        moved.Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void UndoBirths(double ago)
    {
        for (var stock = 0; stock < lines.Length; stock++)
        {
            var untried = 1.0;
            for (; wait < untried * MergeHazard(stock); wait = draws.Wait())
            {
                untried -= wait / MergeHazard(stock);
                var (first, second) = (draws.Take(lines[stock]), draws.Take(lines[stock]));
                (tree[first], tree[second]) = (tree[first] with { Parent = tree.Count }, tree[second] with { Parent = tree.Count });
                lines[stock].Add(tree.Count);
                tree.Add(new Ancestor(ago, null));
            }

            wait -= untried * MergeHazard(stock);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double MergeHazard(int stock) => lines[stock].Count * (lines[stock].Count - 1.0) * 0.5 * rates[stock].MergeRate;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ChooseOrigin((int Stock, double Share)[] origins)
    {
        var (place, i) = (origins.Length == 1 ? 0 : draws.Uniform(), 0);
        while (i < origins.Length - 1 && (place -= origins[i].Share) > 0)
        {
            i++;
        }

        return origins[i].Stock;
    }
}
