using System.Globalization;
using IstPlatform.Modelling;
using IstPlatform.Modelling.Settings;
using IstPlatform.Models.Whales.Biology;
using IstPlatform.Models.Whales.Projecting;

namespace IstPlatform.Models.Whales.Reading;

/// <summary>Reads <c>future</c>: what is true of the managed years, whatever the variant.</summary>
internal static class FutureReader
{
    public static Future Read(Setting future, Selectivity selectivity, LifeHistory life, Frame frame, StudyContext context)
    {
        var msyr = ReadTrend(future["msyr"], life.Msyr, frame);
        if (msyr is not null && context.Faults.Added == 0)
        {
            BiologyReader.CheckProductivity(future["msyr"], life, msyr.Final);
        }

        return new Future(frame.ProjectedYears, selectivity,
            future["female_share"].Number(), frame.ByArea(future["other_removals"]),
            ReadAgreed(future["agreed_catches"], frame), ReadTrend(future["capacity"], 1, frame), msyr);
    }

    /// <summary>Null for no change.</summary>
    private static Trend? ReadTrend(Setting setting, double initial, Frame frame)
    {
        if (!setting.IsSet)
        {
            return null;
        }

        var from = setting["from"].Whole(frame.IsSound ? frame.ManagementYear : -9999, 9999, frame.ManagementYear);
        var trend = new Trend(setting["final"].Number(), from, setting["to"].Whole(from, 9999, Math.Max(from, frame.EndYear)));
        frame.WarnOutside(setting["from"], from, frame.ManagementYear, frame.EndYear - 1, "the managed years");
        frame.WarnOutside(setting["to"], trend.ToYear, frame.ManagementYear, frame.EndYear, "the projection");
        return trend.Final == initial ? null : trend;
    }

    /// <summary>By year from the first managed one, with no gaps.</summary>
    public static double[][] ReadAgreed(Setting setting, Frame frame)
    {
        var years = setting.SetEntries()
            .ToDictionary(entry => entry.Key, entry => frame.ByArea(entry.Value));
        string[] expected =
            [.. Enumerable.Range(frame.ManagementYear, years.Count).Select(year => year.ToString(CultureInfo.InvariantCulture))];
        if (years.Count >= frame.ProjectedYears)
        {
            frame.Warn(
                setting, $"they run to {expected[^1]} and the last managed year is {frame.EndYear - 1}, so no procedure sets a limit");
        }

        return setting.Check(expected.All(years.ContainsKey) || !frame.IsSound,
            () => $"its years must run on from years.management, {frame.ManagementYear}, with no gap")
            ? [.. expected.Where(years.ContainsKey).Select(year => years[year])] : [];
    }
}
