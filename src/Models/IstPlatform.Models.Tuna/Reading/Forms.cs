using System.Globalization;
using IstPlatform.Modelling.Settings;
using IstPlatform.Modelling.Tables;
using IstPlatform.Models.Tuna.Projecting;

namespace IstPlatform.Models.Tuna.Reading;

/// <summary>The small forms that recur in the tuna model's settings.</summary>
internal static class Forms
{
    /// <summary>Whether a setting that may be a number, or a map of its own keys, names a table instead.</summary>
    public static bool NamesTable(Setting setting) => setting.Node switch
    {
        MapNode map => map.Find("file") is { Value: not NullNode },
        ScalarNode => NumberIn(setting) is null,
        _ => false,
    };

    /// <summary>
    /// A number fixes the parameter. A map gives <c>min</c> and <c>max</c> and, for a normal prior, <c>mean</c> and <c>sd</c>.
    /// </summary>
    /// <param name="isFreeByDefault">Whether it is uniform between its default bounds where it is not set.</param>
    /// <param name="widest">Default bounds that depend on the data.</param>
    public static Prior ReadPrior(Setting setting, bool isFreeByDefault = false, Prior? widest = null)
    {
        if (!setting.IsMap && (setting.IsSet || !isFreeByDefault))
        {
            return Prior.Fixed(setting.Number());
        }

        var (min, max) = (setting["min"].Number(otherwise: widest?.Min), setting["max"].Number(otherwise: widest?.Max));
        var isNormal = setting["mean"].IsSet | setting["sd"].IsSet;
        setting.Check(min <= max, () => "min must not be above max");
        var prior = isNormal ? new Prior(min, max, setting["mean"].Number(), setting["sd"].Number()) : new Prior(min, max);
        return min < max ? prior : Prior.Fixed(min);
    }

    /// <summary>The rows that a table's filter chooses. A table with no rows at all would silently drop its data from the fit.</summary>
    public static IReadOnlyList<Parsed<T>> RowsOf<T>(Setting setting, Table? table, RowKind<T> kind, string dependsOn, string use)
        where T : struct
    {
        setting.Check(table is not { IsEmpty: true }, () => "the table has no rows");
        return table?.Chosen(kind, dependsOn, use) ?? [];
    }

    /// <summary><c>[first, last]</c>.</summary>
    public static YearSpan ReadRange(Setting setting, Allowed allowed, YearSpan? usual)
    {
        if (!setting.IsSet && usual is not null)
        {
            return usual;
        }

        // An end that is wrong in itself is not called out of order too.
        int[] ends = [.. setting.Items().Select(item => (int)item.Number(allowed))];
        var isWrong = setting.Items().Any(item => !allowed.Holds(NumberIn(item) ?? double.NaN));
        return !isWrong
            && setting.Check(ends is [var first, var last] && first <= last, () => "give the first and the last, as [first, last]")
            ? new YearSpan(ends[0], ends[1])
            : new YearSpan((int)allowed.Example, (int)allowed.Example);
    }

    private static double? NumberIn(Setting setting) =>
        setting.Node is ScalarNode scalar && double.TryParse(scalar.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            ? number : null;
}
