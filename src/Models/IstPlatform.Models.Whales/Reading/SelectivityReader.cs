using System.Globalization;
using IstPlatform.Modelling;
using IstPlatform.Modelling.Settings;
using IstPlatform.Models.Whales.Biology;
using IstPlatform.Models.Whales.Projecting;
using IstPlatform.Models.Whales.Reading.Declarations;
using IstPlatform.Numerics.Differentiation;

namespace IstPlatform.Models.Whales.Reading;

/// <summary>Reads <c>selectivity</c>. The keys of a period are laid over those before it, and those of a sex over those of both.</summary>
internal sealed class SelectivityReader
{
    private static readonly string[] CurveKeys = ["a50", "delta", "zero_below", "full_from", "dome"];

    private readonly Setting setting;
    private readonly Frame frame;
    private readonly Selectivity common;
    private readonly Dictionary<string, Selectivity> bySubArea;
    private readonly Dictionary<string, Selectivity> byFleet;

    public SelectivityReader(Setting selectivity, Frame frame)
    {
        (setting, this.frame) = (selectivity, frame);
        common = Read(selectivity["past"]);
        bySubArea = selectivity["past_by_sub_area"].SetEntries().Where(entry => entry.Value.IsKnown("sub-area", entry.Key, frame.SubAreas))
            .ToDictionary(entry => entry.Key, entry => Read(entry.Value));
        byFleet = selectivity["past_by_fleet"].SetEntries().ToDictionary(entry => entry.Key, entry => Read(entry.Value));
    }

    /// <param name="otherwise">The fleet's own, from a table.</param>
    public Selectivity Past(int subArea, string? fleet = null, Selectivity? otherwise = null) =>
        byFleet.GetValueOrDefault(fleet ?? "") ?? otherwise ?? bySubArea.GetValueOrDefault(frame.SubAreas[subArea], common);

    public Selectivity Future()
    {
        var isPast = setting["future_as_past"].Flag();
        setting["future"].Check(!isPast || !setting["future"].IsSet, () => "give either future or future_as_past");
        return isPast ? common : Read(setting["future"]);
    }

    /// <summary>That of the future catches in a sub-area, where it is not <see cref="Future"/>; otherwise null.</summary>
    public Selectivity? FutureIn(int subArea) =>
        setting["future_as_past"].Flag() ? bySubArea.GetValueOrDefault(frame.SubAreas[subArea]) : null;

    /// <summary>Hunts have their own selectivities, which may leave those of the settings with no catch.</summary>
    public void WarnOfUnused(Hunt[] past, Future future)
    {
        const string Cause = "no catch has this selectivity, since hunts have their own; change theirs with past_by_fleet";
        var unused = bySubArea.Where(each => !past.Any(hunt => ReferenceEquals(hunt.Selectivity, each.Value)))
            .Select(each => setting["past_by_sub_area"][each.Key]).ToList();
        if (future.Whaling is [_, ..] all && !all.Any(each => ReferenceEquals(each.Selectivity, future.Selectivity)))
        {
            unused.Add(setting["future"]);
        }

        unused.FindAll(each => each.IsSet).ForEach(each => each.Warn(WarningKinds.DoubtfulSetting, Cause, frame.Trial));
    }

    /// <summary>Each fleet that has its own selectivity must be one that caught whales.</summary>
    public void CheckFleets(string[] fleets)
    {
        foreach (var (name, own) in setting["past_by_fleet"].SetEntries())
        {
            own.IsKnown("hunt or fleet", name, fleets);
        }
    }

    private Selectivity Read(Setting whole)
    {
        var later = (whole.IsMap ? whole["from_year"].SetEntries() : []).Select(entry =>
        {
            var isYear = int.TryParse(entry.Key, CultureInfo.InvariantCulture, out var year);
            entry.Value.Check(isYear, () => $"'{entry.Key}' is not a year");
            return (Year: (int?)(isYear ? frame.WarnOutsideRun(entry.Value, year) : year), Setting: entry.Value);
        });
        var periods = later.OrderBy(each => each.Year).Prepend((Year: null, Setting: whole)).ToList();
        AgeCurve Of(string sex, int count) =>
            ReadCurve([.. periods.Take(count)
                .SelectMany(each => new[] { each.Setting, each.Setting.IsMap ? each.Setting[sex].IfSet : null }).OfType<Setting>()]);
        return new Selectivity(
            [.. periods.Select((each, i) => new SelectivityPeriod(each.Year, Of(TableRows.Female, i + 1), Of(TableRows.Male, i + 1)))]);
    }

    /// <param name="layers">
    /// Each key is that of the last which has it. An age in place of a map is a knife edge, and hides those before.
    /// </param>
    private AgeCurve ReadCurve(List<Setting> layers)
    {
        var maps = layers.FindAll(layer => layer.IsMap);
        var keys = CurveKeys.ToDictionary(key => key, key => maps.ConvertAll(map => map[key]));
        Setting Key(string key) => keys[key].FindLast(each => each.Node is not null) ?? keys[key][^1];
        if (layers.FindLastIndex(layer => !layer.IsMap) is >= 0 and var edge && !layers.Skip(edge + 1).Any(map => map["a50"].IsSet))
        {
            foreach (var key in layers.Skip(edge + 1).SelectMany(map => CurveKeys.Select(key => map[key])))
            {
                key.Check(!key.IsSet, () => $"{layers[edge].Path} is a knife edge, which has no {key.Key}; give a50 and delta here too");
            }

            return new AgeCurve(Ogive.KnifeEdge(BiologyReader.Age(layers[edge], frame), frame.PlusGroup));
        }

        var domes = keys["dome"].Skip(keys["dome"].FindLastIndex(each => each.Node is NullNode) + 1).Where(each => each.IsSet).ToList();
        Setting OfDome(string key) => domes.ConvertAll(dome => dome[key]) is var all && all.FindLast(each => each.IsSet) is { } last
            ? last
            : all[^1];
        var shape = new CurveShape(
            frame.Coefficients.Read(Key("a50"), Allowed.Between(0, frame.IsSound ? frame.PlusGroup : 200), isNarrowed: true),
            frame.Coefficients.Read(Key("delta"), CommonSettings.Steepness),
            BiologyReader.FullFrom(Key("full_from"), frame),
            domes.Count > 0
                ? new Dome(BiologyReader.Age(OfDome("peak"), frame), frame.Coefficients.Read(OfDome("decline"), Allowed.Share))
                : null);
        var selectable = Ogive.KnifeEdge(BiologyReader.Age(Key("zero_below"), frame), frame.PlusGroup);
        if (shape.Parameters.Any())
        {
            return new AgeCurve(selectable, shape);
        }

        var byAge = new Real[selectable.Length];
        shape.Write<Real>(byAge, _ => 0);
        return new AgeCurve([.. selectable.Zip(byAge, (mask, share) => mask * share.Value)]);
    }
}
