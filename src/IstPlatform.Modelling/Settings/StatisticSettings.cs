namespace IstPlatform.Modelling.Settings;

/// <summary>Warns where trials differ in a setting that is part of a statistic's definition, as they then share only its name.</summary>
public static class StatisticSettings
{
    /// <param name="value">That of the trial now being read, whether it is set or a default.</param>
    /// <param name="statistics">Those that it defines.</param>
    public static void Note(Setting setting, double value, string statistics, StudyContext context)
    {
        var (values, trial) = (context.Once($"values of {setting.Path}", () => new SortedSet<double>()), context.Trial);
        values.Add(value);
        context.LastChecks.Add(() =>
        {
            if (values.Count > 1 && setting.IsSet)
            {
                var all = string.Join(", ", values.Select(each => FormattableString.Invariant($"{each}")));
                setting.Warn(WarningKinds.DoubtfulSetting, $"trials differ in it ({all}), so their {statistics} cannot be compared", trial);
            }
        });
    }
}
