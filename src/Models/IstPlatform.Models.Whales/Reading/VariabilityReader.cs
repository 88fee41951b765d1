using IstPlatform.Modelling;
using IstPlatform.Modelling.Settings;
using IstPlatform.Modelling.Tables;
using IstPlatform.Models.Whales.Fitting;
using IstPlatform.Models.Whales.Mixing;

namespace IstPlatform.Models.Whales.Reading;

/// <summary>Reads <c>mixing.solve_variability</c>.</summary>
internal static class VariabilityReader
{
    /// <summary>Where the search starts for a sub-area whose χ is not given. At 0 its CV may have no slope.</summary>
    private const double UsualStart = 0.5;

    /// <summary>Null where χ is used as it is given.</summary>
    public static VariabilitySolution? Read(Setting settings, WhaleConditioning own, Frame frame, StudyContext context)
    {
        var solve = settings["mixing"]["solve_variability"];
        if (!solve.IsSet)
        {
            return null;
        }

        var kind = new RowKind<(int SubArea, double? Cv)>(Topic.Data,
            row => TableRows.SubArea(row, frame) is { } place
                ? (place, row.IsBlank("cv") ? null : row.Number("cv", Allowed.Between(0.001, 5) with { IsCv = true }))
                : null,
            (of, row, each) => $"target CV of mixing{of.Qualifiers(row)}, sub-area {frame.SubAreas[each.SubArea]}", "cv");
        CvTarget[] targets =
        [
            .. from row in TableRows.Read(solve["targets"], "target CVs of mixing", ["sub_area"], kind, frame, context)
               where row.Value.Cv is not null
               orderby row.Value.SubArea
               select new CvTarget(row.Value.SubArea, row.Value.Cv!.Value),
        ];
        solve["targets"].Check(targets.Length > 0 || context.Faults.Added > 0, () => "no row has a cv");
        var source = solve["trial"].IfSet?.OneOf("trial", [.. context.TrialSettings.Keys]) is { } name
            ? OtherTrial.Read(name, settings, "sets the variability of mixing", null, context,
                other => new WhaleTrial(other, context, solvesVariability: false).Conditioning)
            : own;
        solve["trial"].Check(context.Faults.Added > 0 || source.Population.SubAreas.SequenceEqual(frame.SubAreas),
            () => "that trial must have this trial's sub-areas");
        solve.Check(source.Start is not null || (source.Priors.Length == 0 && source.Population.Uncertain is null),
            () => "a trial with priors has no one fit to solve on; give it conditioning.actual_data, or name another trial");
        var given = own.Population.Mixing.Variability ?? new double[frame.SubAreas.Length];
        return new VariabilitySolution(
            source.Start ?? new ActualDataFit(source.Population, source.Parameters, source.Parts, source.MostIterations)
            {
                Starts = source.Starts,
            },
            [.. given.Select((chi, k) => chi == 0 && targets.Any(each => each.SubArea == k) ? UsualStart : chi)], targets);
    }
}
