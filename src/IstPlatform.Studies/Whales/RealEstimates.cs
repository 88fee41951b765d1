using IstPlatform.Models.Procedures.Rmp;
using IstPlatform.Models.Whales.Fitting;
using IstPlatform.Studies.Changes;
using IstPlatform.Studies.Reading;
using IstPlatform.Studies.Tables;
using IstPlatform.Studies.Yaml;

namespace IstPlatform.Studies.Whales;

/// <summary>The real estimates under <c>abundance</c>, as <c>estimates</c> says to use them.</summary>
/// <param name="Full">Of one area each.</param>
/// <param name="Minima">Of areas that were only partly surveyed. Managers are not given them.</param>
/// <param name="Joint">Of several areas together. Only the RMP is given them.</param>
internal sealed record RealEstimates(AbundanceEstimate[] Full, AbundanceEstimate[] Minima, JointEstimate[] Joint)
{
    public static RealEstimates Read(Setting settings, Frame frame, StudyContext context)
    {
        var (use, surveys, rows) = (settings["estimates"], settings["surveys"], ReadTable(settings["abundance"], frame, context));
        foreach (var (area, years) in use["leave_out"].Entries())
        {
            foreach (var item in years.Items())
            {
                var year = (int)item.Number(Allowed.Year);
                item.Check(rows.RemoveAll(each => each.Name == area && each.Year == year) > 0 || context.Faults.Added > 0,
                    () => $"the table of abundance has no estimate of {area} in {year}");
            }
        }

        var minima = use["minima"].Items().Select(item => frame.IsSound ? item.OneOf("area", frame.AreaNames) : null).ToList();
        var byArea = frame.PerArea(surveys["by_area"]);
        var common = surveys["past_bias"].Number(SurveyReader.Bias, 1);
        var biases = byArea.ToDictionary(each => each.Key, each => each.Value["past_bias"].Number(SurveyReader.Bias, common));
        var single = rows.Where(each => each.Areas.Length == 1)
            .Select(each => new AbundanceEstimate(each.Name, each.Year, each.Estimate, each.Cv)
            {
                Bias = biases.GetValueOrDefault(each.Name, common) is not 1 and var bias ? bias : null,
            }).ToLookup(each => minima.Contains(each.Area));
        return new RealEstimates([.. single[false]], [.. single[true]],
            [.. rows.Where(each => each.Areas.Length > 1)
                .Select(each => new JointEstimate(each.Areas, each.Year, each.Estimate, each.Cv))]);
    }

    private static List<Listed> ReadTable(Setting setting, Frame frame, StudyContext context)
    {
        var kind = new RowKind<Listed>(Topic.Survey,
            row => (TableRows.Areas(row, "sub_area", frame), YearlyTable.PastYear(row, row.Year("year"), frame),
                    row.Number("estimate", Allowed.Positive), row.Number("sampling_cv", Allowed.Cv))
                is ({ } areas, { } year, var estimate, var cv) ? new(areas, year, estimate ?? 1, cv ?? 1) : null,
            (of, row, each) => $"survey of {each.Year}{of.Qualifiers(row)}, sub-area {each.Name}", "estimate", "sampling_cv");
        return !setting.IsSet ? [] : [.. TableRows.Read(setting, "abundance estimates", ["sub_area", "year"], kind, frame, context)
            .Select(each => each.Value).OrderBy(each => each.Name, StringComparer.Ordinal).ThenBy(each => each.Year)];
    }

    private readonly record struct Listed(string[] Areas, int Year, double Estimate, double Cv)
    {
        public string Name => string.Join('+', Areas);
    }
}
