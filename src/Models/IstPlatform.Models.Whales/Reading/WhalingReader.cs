using IstPlatform.Modelling;
using IstPlatform.Modelling.Settings;
using IstPlatform.Models.Whales.Projecting;

namespace IstPlatform.Models.Whales.Reading;

/// <summary>Reads where and when future catches are taken, and how they are shared between the sexes.</summary>
internal sealed class WhalingReader(Setting future, double[] selectivity, NamedHunt[] hunts, Frame frame, StudyContext context)
{
    private readonly int[]? sexRatioYears = future["sex_ratio"].IsSet ? frame.Years(future["sex_ratio"]) : null;
    private readonly double femaleShare = future["female_share"].Number();

    /// <summary>Null where every area's limit is taken in the one plain way.</summary>
    public Whaling[]? Commercial()
    {
        future["sex_ratio"].Check(sexRatioYears is null || hunts.Length > 0 || context.Faults.Added > 0,
            () => "it needs the setting 'hunts'");
        var splits = future["split"].IsSet ? CatchSplit.Read(future["split"], "future catch", frame, context) : null;
        future["split"].Check(splits is null || sexRatioYears is null, () => "give either split or sex_ratio");
        var closed = future["closed"].SetEntries().Where(entry => entry.Value.IsKnown("area", entry.Key, frame.AreaNames))
            .ToDictionary(entry => Array.IndexOf(frame.AreaNames, entry.Key), entry => Season.MonthsIn(frame.Season, entry.Value) ?? []);
        future["closed"].Check(closed.Count == 0 || splits is not null, () => "it needs future.split");
        var open = future["taken_in"].Items().Select(item => frame.IsSound ? item.OneOf("area", frame.AreaNames) : null).ToList();
        if (splits is null && hunts.Length == 0 && !future["taken_in"].IsSet)
        {
            return null;
        }

        Whaling In(int area)
        {
            var plain = hunts.FirstOrDefault(hunt => hunt.SubArea == area && hunt.IsReference) is { } reference ? Of(reference)
                : new Whaling(area, selectivity, [new CatchShare(null, femaleShare, 1 - femaleShare)], null);
            var months = splits?[area].Where(each => !closed.GetValueOrDefault(area, []).Any(month => month == each.Month));
            return months is null ? plain : plain with { Split = CatchSplit.Normalised(months) };
        }

        return [.. frame.AreaNames.Index().Where(area => !future["taken_in"].IsSet || open.Contains(area.Item))
            .Select(area => In(area.Index))
            .Where(whaling => whaling.Split.Length > 0 || whaling.FemaleShare is not null)];
    }

    public Whaling Of(NamedHunt hunt) => sexRatioYears is null
        ? new(hunt.SubArea, hunt.Past.Selectivity, [new CatchShare(null, femaleShare, 1 - femaleShare)], null)
        : new(hunt.SubArea, hunt.Past.Selectivity, [], hunt.FemaleShare(sexRatioYears, frame));
}
