using System.Globalization;
using IstPlatform.Modelling.Settings;
using IstPlatform.Modelling.Tables;

namespace IstPlatform.Models.Whales.Reading;

/// <summary>The calendar months in which whales are caught. The model counts them from 0.</summary>
internal sealed record Season(int First, int Last, int[] SurveyMonths)
{
    public static Allowed Month { get; } = Allowed.Whole(1, 12) with { Wording = "a month from 1 to 12" };

    public int Length => Last - First + 1;

    public string[] Names => [.. Enumerable.Range(First, Length).Select(month => month.ToString(CultureInfo.InvariantCulture))];

    /// <summary>Null where months make no difference.</summary>
    public static Season? Read(Setting setting)
    {
        if (!setting.IsSet)
        {
            return null;
        }

        var first = setting["first_month"].Whole();
        var season = new Season(first, setting["last_month"].Whole(first, 12), []);
        return season with { SurveyMonths = MonthsIn(season, setting["survey_months"]) ?? [.. Enumerable.Range(0, season.Length)] };
    }

    /// <summary>A list of months; null where none is given, for the whole season.</summary>
    public static int[]? MonthsIn(Season? season, Setting setting)
    {
        setting.Check(season is not null || !setting.IsSet, () => "months make no difference without the setting 'season'");
        return season is null || setting.Items().Count == 0 ? null
            : [.. setting.Items().Select(item => item.Whole(season.First, season.Last) - season.First).Distinct().Order()];
    }

    /// <summary>A catch from before the season counts in its first month, and one from after it in its last.</summary>
    public int Nearest(int month) => Math.Clamp(month, First, Last) - First;

    public int? Within(Row row, string column) => (int?)row.Number(column, Allowed.Whole(First, Last)) - First;
}
