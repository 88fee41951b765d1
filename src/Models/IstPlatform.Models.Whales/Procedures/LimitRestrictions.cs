using IstPlatform.Modelling.Results;
using IstPlatform.Models.Whales.Projecting;

namespace IstPlatform.Models.Whales.Procedures;

/// <summary>What is done to a year's limits after the procedure has set them, in trials and in reality alike.</summary>
internal sealed class LimitRestrictions(Records records, ICollection<Detail>? detail)
{
    /// <summary>Takes a hunt's strike limit S off the limits around it, in proportion: L' = L max(0, ΣL - S) / ΣL.</summary>
    public void Deduct(int year, double[] limits, int[] around, string hunt, double strikes)
    {
        var total = around.Sum(area => limits[area]);
        foreach (var area in total > 0 ? around : [])
        {
            limits[area] *= Math.Max(0, total - strikes) / total;
            detail?.Add(
                new Detail(year, records.Areas[area].Name, "deduction", limits[area], $"less its part of the strike limit of {hunt}"));
        }
    }

    public void Cap(int year, double[] limits, Ceiling[]? ceilings)
    {
        foreach (var (area, most) in ceilings ?? [])
        {
            if (limits[area] > most)
            {
                limits[area] = most;
                detail?.Add(new Detail(year, records.Areas[area].Name, "ceiling", most));
            }
        }
    }
}
