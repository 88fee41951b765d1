using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using IstPlatform.Models.Whales.Dynamics;
using IstPlatform.Numerics.Differentiation;

namespace IstPlatform.Models.Whales.Fitting;

/// <summary>
/// Follows the tagged animals T through a history, by the sub-area of their release. The year's releases Q meet half of its catch:
/// <code>
///   T'[a+1] = (T[a] (1 - h[a]) + Q[a] (1 - s[a] F/2)) S[a] · retention
///   recovered in k = reporting share · Σ over sexes of F (Σ V s T + Σ s Q / 2), the last sum only where k released them
/// </code>
/// </summary>
internal sealed class TaggedAnimals<T>(TagPart part, History<T> history)
    where T : struct, IReal<T>
{
    private readonly Layout layout = history.Layout;
    private readonly int places = part.Releases.Length;
    private readonly double[] survival = [.. history.Layout.Population.Life.Survival.Select(s => s * part.Retention)];
    private readonly Release?[] releases = new Release?[part.Releases.Length];
    private readonly T[] fresh = history.Workspace.Zeros<T>(history.Layout.Cells);
    private readonly T[] noHarvest = history.Workspace.Zeros<T>(history.Layout.Ages);

    /// <summary>
    /// The tags from one sub-area that reporting fleets catch in another, in each year in which they caught whales there.
    /// </summary>
    public ReadOnlySpan<(int Year, T Number)> Recovered(int releasedIn, int recoveredIn) =>
        CollectionsMarshal.AsSpan(releases[releasedIn]?.Recovered[recoveredIn]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void PassYear()
    {
        var t = history.Year - layout.Population.FirstYear;
        for (var from = 0; from < places; from++)
        {
            var released = part.Releases[from][t] > 0;
            if ((released ? releases[from] ??= Begin(from) : releases[from]) is not { } release)
            {
                continue;
            }

            var caughtAtOnce = released ? Tag(release.Taggable.Mixed(history.Mixing), from, t) : default;
            for (var to = 0; to < places; to++)
            {
                var hunt = layout.Population.Hunts[to];
                if (part.ReportingShare[to][t] > 0 && hunt.Females[t] + hunt.Males[t] > 0)
                {
                    var caught = Caught(release, to) + (to == from ? caughtAtOnce : default);
                    release.Recovered[to].Add((history.Year, part.ReportingShare[to][t] * caught));
                }
            }

            foreach (var stock in release.Taggable.Stocks)
            {
                for (var sex = 0; sex < Layout.Sexes; sex++)
                {
                    Age(release, stock, sex, released);
                }
            }
        }
    }

    private Release Begin(int subArea) => new(
        history.Matrices.Exposure(layout.Only(subArea), part.Selectivity),
        history.Workspace.Zeros<T>(layout.Cells),
        [.. Enumerable.Range(0, places).Select(_ => history.Workspace.EmptyList<(int, T)>())]);

    /// <summary>
    /// Shares the releases between the sexes as that year's catch was (evenly where there was none), and among stocks and ages as
    /// the animals present are. Returns those caught in the same year, and leaves the rest in <see cref="fresh"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T Tag(AgeExposure<T> taggable, int subArea, int t)
    {
        var hunt = layout.Population.Hunts[subArea];
        var femaleShare = hunt.Females[t] + hunt.Males[t] > 0 ? hunt.Females[t] / (hunt.Females[t] + hunt.Males[t]) : 0.5;
        T caught = default;
        for (var sex = 0; sex < Layout.Sexes; sex++)
        {
            var tags = part.Releases[subArea][t] * (sex == Layout.Female ? femaleShare : 1 - femaleShare);
            var perAnimal = tags / taggable.Count(history.Stocks.Recruited, sex).AtLeast(1e-9);
            var rate = history.Rate(subArea, sex);
            foreach (var stock in taggable.Stocks)
            {
                var start = layout.Start(stock, sex);
                var exposed = taggable.Of(stock);
                for (var age = taggable.Youngest; age < layout.Ages; age++)
                {
                    var number = perAnimal * exposed[age] * history.Stocks.Recruited[start + age];
                    var lost = 0.5 * hunt.Selectivity[age] * rate * number;
                    caught += lost;
                    fresh[start + age] = number - lost;
                }
            }
        }

        return caught;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T Caught(Release release, int subArea)
    {
        var hunt = history.Hunt(subArea);
        T caught = default;
        foreach (var stock in release.Taggable.Stocks)
        {
            if (hunt.Stocks.Contains(stock))
            {
                caught += (history.Rate(subArea, Layout.Female) * hunt.Count(release.Numbers, stock, Layout.Female))
                    + (history.Rate(subArea, Layout.Male) * hunt.Count(release.Numbers, stock, Layout.Male));
            }
        }

        return caught;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Age(Release release, int stock, int sex, bool released)
    {
        var youngest = release.Taggable.Youngest;
        history.Stocks.Survive(release.Numbers, stock, sex, survival, youngest);
        if (released)
        {
            var (start, ages) = (layout.Start(stock, sex) + youngest, layout.Ages - youngest);
            AnnualSurvival.Survive<T>(
                fresh.AsSpan(start, ages), noHarvest.AsSpan(youngest), survival.AsSpan(youngest), harvestedFrom: ages);
            for (var cell = start; cell < start + ages; cell++)
            {
                release.Numbers[cell] += fresh[cell];
            }
        }
    }

    private sealed record Release(AgeExposure<T> Taggable, T[] Numbers, List<(int Year, T Number)>[] Recovered);
}
