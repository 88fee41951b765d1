using IstPlatform.Modelling.Results;
using IstPlatform.Models.Whales.Procedures;
using IstPlatform.Models.Whales.Procedures.Strikes;

namespace IstPlatform.Models.Whales.Projecting;

/// <summary>One <see cref="SubsistenceHunt"/> in one replicate: its strike limits, and the strikes that follow from them.</summary>
internal sealed class Hunters(SubsistenceHunt hunt, Population population, ICollection<Detail>? detail)
{
    private double highestRate;
    private double blockLimit;
    private StrikeBlock block;

    /// <summary>The managed year from which a grace period stops the strikes; null in a block that is not cut short.</summary>
    private int? stopsFrom;

    public SubsistenceHunt Hunt => hunt;

    public int Area => hunt.Whaling.Area;

    /// <summary>By managed year.</summary>
    public double[] Strikes { get; } = new double[hunt.Need.Length];

    /// <summary>The strike limits, likewise.</summary>
    public double[] Limits { get; } = new double[hunt.Need.Length];

    /// <summary>Notes a past year's catch, and the animals aged 1 and over that were in the area.</summary>
    public void NotePast(double caught, double present) => highestRate = Math.Max(highestRate, caught / Math.Max(caught, present));

    /// <summary>
    /// Sets the limit of a block that begins in this managed year. In a block that a grace period has cut short, a new survey brings a
    /// new total, and what is left of that is spread over the years left.
    /// </summary>
    /// <param name="years">The length of that block, or 0 where none begins. The last block ends with the projection.</param>
    public async ValueTask DecideAsync(Records records, int t, int years)
    {
        var year = population.ManagementYear + t;
        if (years > 0)
        {
            var need = hunt.Need[t..Math.Min(t + years, hunt.Need.Length)];
            block = new StrikeBlock(hunt.Name, Area, year, need.Length, need.Max());
            blockLimit = await hunt.Rule.LimitAsync(records, block);
            stopsFrom = hunt.Rule.Grace?.YearsWithStrikes(records, block with { Years = years }) is { } open
                && open < years ? t + open : null;
            detail?.Add(new Detail(year, hunt.Name, "decision", blockLimit, hunt.Rule is OutsideStrikes ? "supplied from outside" : null));
        }
        else if (stopsFrom is not null && records.Latest(Area, year)?.Year != records.Latest(Area, block.Year)?.Year)
        {
            var past = year - block.Year;
            var total = block.Years * Math.Min(block.Need, await hunt.Rule.LimitAsync(records, block with { Year = year }));
            (blockLimit, stopsFrom) = (Math.Max(0, total - Limits[(t - past)..t].Sum()) / (block.Years - past), null);
            detail?.Add(new Detail(year, hunt.Name, "decision", blockLimit, "a new survey ends the grace period"));
        }
    }

    public double Limit(int t) => t >= stopsFrom ? 0 : Math.Min(blockLimit, hunt.Need[t]);

    /// <summary>The strikes that are meant in a managed year.</summary>
    /// <param name="factor">The implementation error, by which the limit is multiplied.</param>
    /// <param name="present">The animals aged 1 and over in the area. Only a cap on the exploitation rate reads it.</param>
    public double Wanted(int t, double factor, double present) => hunt.RateCap is { } cap && Limit(t) > 0
        ? Math.Min(factor * Limit(t), cap * highestRate * present)
        : factor * Limit(t);

    /// <summary>Records what came of the strikes that were <see cref="Wanted"/>.</summary>
    public void Land(int t, double factor, double wanted, Landings landed)
    {
        var (year, limit) = (population.ManagementYear + t, Limit(t));
        (Limits[t], Strikes[t]) = (limit, landed.Whole ? wanted : landed.Total);
        detail?.Add(new Detail(year, hunt.Name, "strike limit", limit, FormattableString.Invariant($"need is {hunt.Need[t]:G6}")));
        if (Strikes[t] != limit)
        {
            detail?.Add(new Detail(year, hunt.Name, "strikes", Strikes[t],
                !landed.Whole
                    ? "too few animals"
                    : wanted < factor * limit ? "held to the cap on the exploitation rate" : "with implementation error"));
        }
    }
}
