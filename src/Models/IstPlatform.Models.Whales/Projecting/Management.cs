using IstPlatform.Models.Whales.Procedures;
using IstPlatform.Models.Whales.Procedures.Strikes;
using IstPlatform.Models.Whales.Surveys;

namespace IstPlatform.Models.Whales.Projecting;

/// <summary>The most that an area's commercial limit may be.</summary>
public readonly record struct Ceiling(int Area, double Most);

/// <summary>A procedure and all that it is told.</summary>
/// <param name="SurveyDelay">A survey of year y can first be used for the limit of year y plus this.</param>
/// <param name="Records">The reported past, by area. It may differ from the truth.</param>
/// <param name="Surveys">The simulated ones.</param>
public sealed record Management(Procedure Procedure, AreaRecord[] Records, SurveyDesign Surveys, int SurveyDelay)
{
    public Subsistence? Subsistence { get; init; }

    /// <summary>They apply last, to the limits that the procedure sets.</summary>
    public Ceiling[]? Ceilings { get; init; }

    internal bool AsksOutside => Procedure.AsksOutside || Array.Exists(Subsistence?.Hunts ?? [], hunt => hunt.Rule is OutsideStrikes);

    /// <summary>Leaves out all that a procedure would never read, so that changing it recomputes nothing.</summary>
    public static Management Of(
        Procedure procedure, AreaRecord[] records, SurveyDesign surveys, int surveyDelay, Subsistence? subsistence = null)
    {
        var whole = new Management(procedure, records, surveys, surveyDelay) { Subsistence = subsistence };
        if (procedure is not FixedCatch)
        {
            return whole;
        }

        int[] read =
            [.. subsistence?.Hunts.Where(hunt => hunt.Rule is not (NoStrikes or StrikesEqualNeed)).Select(hunt => hunt.Whaling.Area) ?? []];
        AreaSurveys[] planned = [.. surveys.Areas.Select((area, k) => read.Contains(k) ? area : new AreaSurveys([], null))];
        return whole with
        {
            Records = [.. records.Select((area, k) => read.Contains(k) ? area : new AreaRecord(area.Name, [], [], [], 0))],
            Surveys = read.Length > 0 ? surveys with { Areas = planned } : new SurveyDesign(planned, 1, null),
            SurveyDelay = read.Length > 0 ? surveyDelay : 1,
        };
    }
}
