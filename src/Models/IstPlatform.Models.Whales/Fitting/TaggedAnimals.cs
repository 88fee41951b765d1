using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using IstPlatform.Models.Whales.Biology;
using IstPlatform.Models.Whales.Dynamics;
using IstPlatform.Numerics.Differentiation;

namespace IstPlatform.Models.Whales.Fitting;

/// <summary>What the tag likelihoods share: which animals are tagged, how long tags last and who reports them.</summary>
/// <param name="Selectivity">The ages that are tagged.</param>
/// <param name="Retention">The share of tags kept through a year.</param>
/// <param name="ReportingShare">By sub-area, then past year: the share of the catch taken by fleets that return tags.</param>
/// <param name="UnderReportedIn">The sub-areas whose fleets report only the share Ψ of the tags that they recover.</param>
public sealed record Tagging(Selectivity Selectivity, double Retention, double[][] ReportingShare, int[] UnderReportedIn)
{
    /// <summary>The name of the parameter Ψ.</summary>
    public const string ReportingRate = "reporting_rate";

    internal T RateIn<T>(int subArea, History<T> history)
        where T : struct, IReal<T> => UnderReportedIn.Contains(subArea) ? history.Parameter(ReportingRate) : 1;
}

/// <summary>
/// Follows one group of tagged animals T, all released in one sub-area, through a history. They are caught, die and disperse like others:
/// <code>
///   T'[a+1] = T[a] (1 - h[a]) S[a] · retention + the year's releases that are left
///   reported in k = Ψ · reporting share · Σ over its hunts, and over stocks, sexes and ages, of F V s T
/// </code>
/// </summary>
internal sealed class TaggedAnimals<T>
    where T : struct, IReal<T>
{
    private readonly Tagging tagging;
    private readonly History<T> history;
    private readonly Layout layout;
    private readonly int subArea;
    private readonly Exposure taggable;
    private readonly Reach range;
    private readonly double[] survival;
    private readonly Cells<T> numbers;
    private readonly Cells<T> halfTheCatch;
    private readonly T[] reportingRates;
    private readonly List<(int Year, int SubArea, T Number)> reported;

    /// <summary>No tagged animal is younger.</summary>
    private int youngest;

    public TaggedAnimals(Tagging tagging, int subArea, History<T> history)
    {
        (this.tagging, this.subArea, this.history, layout) = (tagging, subArea, history, history.Layout);
        taggable = layout.Exposure(layout.Only(subArea), tagging.Selectivity, null);
        (range, youngest) = (layout.Reached[subArea], layout.Ages - 1);
        survival = Array.ConvertAll(layout.Population.Life.Survival, s => s * tagging.Retention);
        halfTheCatch = history.Workspace.Cells<T>(layout.Ages);
        reportingRates = history.Workspace.Zeros<T>(layout.Visitors.Length);
        for (var place = 0; place < reportingRates.Length; place++)
        {
            reportingRates[place] = tagging.RateIn(place, history);
        }

        (numbers, reported) = (history.Workspace.Cells<T>(layout.Cells), history.Workspace.EmptyList<(int, int, T)>());
    }

    /// <summary>
    /// The tags that are expected back, for each year and sub-area in which reporting fleets caught whales, in that order.
    /// </summary>
    public ReadOnlySpan<(int Year, int SubArea, T Number)> Reported => CollectionsMarshal.AsSpan(reported);

    /// <summary>If given, <see cref="Reported"/> has only the years and sub-areas of these.</summary>
    public TagReturn[]? Only { get; init; }

    /// <summary>The tags that are expected back from one sub-area, in one year or in all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T ReportedFrom(int place, int? year = null)
    {
        T sum = default;
        foreach (ref readonly var each in Reported)
        {
            sum += each.SubArea == place && (year is null || each.Year == year) ? each.Number : default;
        }

        return sum;
    }

    /// <summary>Takes the group through the history's current year.</summary>
    /// <param name="released">The number tagged in that year.</param>
    /// <param name="meetsCatch">
    /// Whether those Q meet half of the year's catch and all its natural deaths, leaving Q (1 - Σ s F / 2) S; or else none of the catch
    /// and half of the deaths, leaving Q √S.
    /// </param>
    /// <param name="fresh">Room for a number in each cell.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void PassYear(T released, bool meetsCatch, Cells<T> fresh)
    {
        var (t, isTagging) = (history.Year - layout.Population.FirstYear, released.Value > 0);
        var caughtAtOnce = isTagging ? Tag(released, meetsCatch, t, fresh) : default;
        for (var to = 0; to < tagging.ReportingShare.Length; to++)
        {
            if (tagging.ReportingShare[to][t] > 0 && IsWanted(to))
            {
                var caught = Caught(to) + (to == subArea ? caughtAtOnce : default);
                reported.Add((history.Year, to, tagging.ReportingShare[to][t] * caught * reportingRates[to]));
            }
        }

        foreach (var stock in range.Stocks)
        {
            history.Stocks.Survive(numbers, stock, survival, youngest);
        }

        youngest = Math.Min(layout.Ages - 1, 1 + (isTagging ? Math.Min(youngest, Join(meetsCatch, fresh)) : youngest));
        history.Stocks.Dispersal.Move(numbers, youngest, range.Pairs);
    }

    private bool IsWanted(int place)
    {
        foreach (var each in Only.AsSpan())
        {
            if (each.SubArea == place && each.Year == history.Year)
            {
                return true;
            }
        }

        return Only is null;
    }

    /// <summary>
    /// Shares the releases between the sexes as that year's catch was (evenly where there was none), and among stocks and ages as
    /// the recruited animals present are. Returns those caught in the same year, and leaves the rest in <paramref name="fresh"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T Tag(T released, bool meetsCatch, int t, Cells<T> fresh)
    {
        var (females, males) = layout.Population.Caught(subArea, t);
        var (femaleShare, spread) = (females + males > 0 ? females / (females + males) : 0.5, history.Stocks.Spread);
        fresh.Clear();
        T caught = default;
        for (var sex = 0; sex < Layout.Sexes; sex++)
        {
            var perAnimal = (sex == Layout.Female ? femaleShare : 1 - femaleShare) * released / spread.Count(taggable, sex).AtLeast(1e-9);
            spread.AddByAge(taggable, sex, perAnimal, fresh);
            var shares = HalfTheCatch(sex, meetsCatch ? layout.HuntsIn[subArea] : []);
            foreach (var stock in taggable.Stocks)
            {
                var tagged = fresh.AsSpan(layout.Start(stock, sex), shares.Length);
                var present = history.Stocks.Recruited.AsSpan(layout.Start(stock, sex), shares.Length);
                for (var age = 0; age < shares.Length; age++)
                {
                    var number = tagged[age] * present[age];
                    var lost = number.Value > 0 ? (shares[age].Value < 1 ? shares[age] : 1) * number : default;
                    caught += lost;
                    tagged[age] = number - lost;
                }
            }
        }

        return caught;
    }

    /// <summary>By age: Σ s F / 2 over some hunts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<T> HalfTheCatch(int sex, ReadOnlySpan<int> hunts)
    {
        var shares = halfTheCatch.All;
        shares.Clear();
        foreach (var hunt in hunts)
        {
            var (half, selected) = (0.5 * history.Rate(hunt, sex), history.Stocks.Spread.Selected(layout.Hunts[hunt]));
            for (var age = 0; age < shares.Length && half.Value != 0; age++)
            {
                shares[age] += half * selected.At(sex, age);
            }
        }

        return shares;
    }

    /// <summary>Adds the survivors of the year's releases, a year older. Returns the youngest age at which any was tagged.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Join(bool meetsCatch, Cells<T> fresh)
    {
        var from = history.Stocks.Spread.Selected(taggable).Youngest;
        foreach (var stock in taggable.Stocks)
        {
            for (var sex = 0; sex < Layout.Sexes; sex++)
            {
                for (int age = from, start = layout.Start(stock, sex); age < layout.Ages; age++)
                {
                    numbers[start + Math.Min(age + 1, layout.Ages - 1)] +=
                        (meetsCatch ? survival[age] : Math.Sqrt(survival[age])) * fresh[start + age];
                }
            }
        }

        return from;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T Caught(int place)
    {
        T females = default, males = default;
        foreach (var stock in range.StocksIn[place])
        {
            var (first, ages) = (layout.Start(stock, Layout.Female) + youngest, layout.Ages);
            var rates = history.CatchRates(place).All[first..];
            var tagged = numbers.All[first..];
            for (var i = 0; i < ages - youngest; i++)
            {
                females += rates[i] * tagged[i];
                males += rates[i + ages] * tagged[i + ages];
            }
        }

        return females + males;
    }
}
