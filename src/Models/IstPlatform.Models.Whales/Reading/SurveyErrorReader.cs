using IstPlatform.Modelling;
using IstPlatform.Modelling.Settings;
using IstPlatform.Modelling.Tables;
using IstPlatform.Models.Whales.Fitting;
using IstPlatform.Models.Whales.Reading.Declarations;
using IstPlatform.Models.Whales.Surveys;

namespace IstPlatform.Models.Whales.Reading;

/// <summary>Reads <c>surveys.error</c>, in each of its forms.</summary>
internal static class SurveyErrorReader
{
    /// <summary>The error of each area that is surveyed.</summary>
    /// <param name="own">The entries of <c>surveys.by_area</c>.</param>
    public static Dictionary<string, SurveyError> Read(
        Setting error, Dictionary<string, Setting> own, string[] surveyed, AbundanceEstimate[] real, Frame frame, StudyContext context) =>
        error["from_past_surveys"].Flag()
            ? ReadPastErrors(error.As(FutureSettings.PastError), own, surveyed, real, context)
            : ReadErrors(error, surveyed, frame, context);

    /// <summary>Each area's CV is the root mean square of those of its real estimates, plus any offset.</summary>
    private static Dictionary<string, SurveyError> ReadPastErrors(
        Setting error, Dictionary<string, Setting> own, string[] surveyed, AbundanceEstimate[] real, StudyContext context)
    {
        var (additional, freedom) = (error["additional_cv"].Number(), error["degrees_of_freedom"].Whole());
        var common = error["cv_offset"].Number();
        var offsets = own.ToDictionary(each => each.Key, each => each.Value["cv_offset"].Number(otherwise: common));
        return surveyed.ToDictionary(area => area, SurveyError (area) =>
        {
            var past = Array.FindAll(real, each => each.Area == area);
            var cv = Math.Sqrt(past.Sum(each => each.Cv * each.Cv) / past.Length) + offsets.GetValueOrDefault(area, common);
            error.Check(cv >= 0.001 || context.Faults.Added > 0,
                () => past.Length == 0 ? $"the plan surveys {area}, which has no real estimate above 0 to take a CV from"
                    : $"cv_offset leaves {area} no CV");
            return new PastSurveysError(cv, [.. past.Select(each => each.Year)], additional, freedom);
        });
    }

    /// <summary>
    /// A table of observed CVs by area; or <c>cv</c> and <c>process_error</c>, as in the single-stock trials; or a lognormal error.
    /// </summary>
    private static Dictionary<string, SurveyError> ReadErrors(Setting error, string[] surveyed, Frame frame, StudyContext context)
    {
        if (error["lognormal"].Flag())
        {
            var cv = error.As(FutureSettings.LognormalError)["cv"].Number();
            var plain = new LognormalSurveyError(cv, error["reported_cv"].Number(otherwise: cv));
            return surveyed.ToDictionary(area => area, SurveyError (_) => plain);
        }

        if (!error["table"].IsSet)
        {
            error.As(FutureSettings.SingleStockError);
            var screening = new ScreeningSurveyError(error["cv"].Number(otherwise: surveyed.Length == 0 ? 1 : null),
                error["process_error"].Number(), error["degrees_of_freedom"].Whole());
            return surveyed.ToDictionary(area => area, SurveyError (_) => screening);
        }

        var freedom = error.As(FutureSettings.ObservedError)["degrees_of_freedom"].Whole();
        var year = error["reference_year"].IfSet?.Whole(frame.IsSound ? frame.FirstYear : -9999,
            frame.IsSound ? frame.ManagementYear - 1 : 9999);
        string[] values = year is null ? ["cv_sampling", "cv_additional", "abundance"] : ["cv_sampling", "cv_additional"];
        if (Table.Open(error["table"], context, [WantedColumn.Place("sub_area", frame.AreaNames), .. values]) is not { } table
            || !frame.IsSound)
        {
            return [];
        }

        var kind = new RowKind<(string Area, double Sampling, double Additional, double? Abundance)>(Topic.Survey,
            row => (row.OneOf("sub_area", "sub-area", frame.AreaNames),
                row.Number("cv_sampling", Allowed.Cv), row.Number("cv_additional", Allowed.CvOrZero),
                    year is null ? row.Number("abundance", Allowed.Positive) : null)
                is ({ } area, var sampling, var additional, var abundance) ? (area, sampling ?? 1, additional ?? 0, abundance) : null,
            (of, row, each) => $"survey error{of.Qualifiers(row)}, sub-area {each.Area}", values);
        var rows = table.Chosen(kind, frame.Key, "survey error").Select(each => each.Value)
            .Where(each => surveyed.Contains(each.Area)).ToList();
        var missing = surveyed.Except(rows.Select(each => each.Area)).ToList();
        error["table"].Check(missing.Count == 0,
            () => $"{table.File} has no row for sub-area {string.Join(", ", missing)}, which the plan surveys");
        return rows.ToDictionary(each => each.Area,
            SurveyError (each) => new ObservedSurveyError(each.Sampling, each.Additional, year, each.Abundance, freedom));
    }
}
