using IstPlatform.Modelling.Results;
using IstPlatform.Models.Whales.Dynamics;
using IstPlatform.Models.Whales.Procedures;
using IstPlatform.Models.Whales.Procedures.Strikes;
using IstPlatform.Numerics.Differentiation;

namespace IstPlatform.Models.Whales.Projecting;

/// <summary>One <see cref="SubsistenceHunt"/> in one replicate. It must be made while the stocks are still pristine.</summary>
internal sealed class Hunters(SubsistenceHunt hunt, History<Real> history, ICollection<Detail>? detail)
{
    private readonly Population population = history.Layout.Population;
    private readonly Hunt[] past = Array.FindAll(history.Layout.Population.Hunts, each => each.Name == hunt.Name);
    private readonly Exposure present = history.Layout.Survey(history.Layout.Population.Areas[hunt.Whaling.Area]);
    private double highestRate;
    private double blockLimit;

    public SubsistenceHunt Hunt => hunt;

    public Fleet Fleet { get; } = new(hunt.Whaling, history);

    /// <summary>By managed year.</summary>
    public double[] Strikes { get; } = new double[hunt.Need.Length];

    /// <summary>The strike limits, likewise.</summary>
    public double[] Limits { get; } = new double[hunt.Need.Length];

    public void WatchPastYear()
    {
        Fleet.WatchPastYear();
        var t = history.Year - population.FirstYear;
        if (hunt.RateCap is not null && past.Sum(each => each.Females[t] + each.Males[t]) is > 0 and var caught)
        {
            highestRate = Math.Max(highestRate, caught / Math.Max(caught, history.Stocks.Present(present).Value));
        }
    }

    /// <summary>Sets the limit of the block that begins in a managed year. The last block ends with the projection.</summary>
    public async ValueTask DecideAsync(Records records, int t, int years)
    {
        var (year, need) = (population.ManagementYear + t, hunt.Need[t..Math.Min(t + years, hunt.Need.Length)]);
        blockLimit = await hunt.Rule.LimitAsync(records, new StrikeBlock(hunt.Name, Fleet.Area, year, need.Length, need.Max()));
        detail?.Add(new Detail(year, hunt.Name, "decision", blockLimit, hunt.Rule is OutsideStrikes ? "supplied from outside" : null));
    }

    public double Limit(int t) => Math.Min(blockLimit, hunt.Need[t]);

    public Landings Take(Stocks<Real> stocks, int t)
    {
        var (year, limit) = (population.ManagementYear + t, Limit(t));
        var wanted = hunt.RateCap is { } cap && limit > 0
            ? Math.Min(limit, cap * highestRate * stocks.Present(present).Value)
            : limit;
        var landed = Fleet.Take(stocks, wanted);
        (Limits[t], Strikes[t]) = (limit, landed.Whole ? wanted : landed.Total);
        detail?.Add(new Detail(year, hunt.Name, "strike limit", limit, FormattableString.Invariant($"need is {hunt.Need[t]:G6}")));
        if (Strikes[t] < limit)
        {
            detail?.Add(new Detail(year, hunt.Name, "strikes", Strikes[t],
                landed.Whole ? "held to the cap on the exploitation rate" : "too few whales"));
        }

        return landed;
    }
}
