using IstPlatform.Models.Whales.Biology;
using IstPlatform.Models.Whales.Mixing;
using IstPlatform.Models.Whales.Procedures;
using IstPlatform.Models.Whales.Procedures.Cla;
using IstPlatform.Models.Whales.Procedures.Rmp;
using IstPlatform.Models.Whales.Projecting;
using IstPlatform.Models.Whales.Surveys;

namespace IstPlatform.Models.Whales.Thresholds;

/// <summary>The IWC's base-case single-stock trial, against which every Implementation's performance is measured.</summary>
public static class SingleStockTrial
{
    public const string Name = "1";
    private const int PlusGroup = 20;
    private const int PastYears = 30;

    /// <summary>The life history of the trials on which the catch limit algorithm was tuned.</summary>
    public static LifeHistory Life(double msyr, Component component)
    {
        var ogive = Ogive.Logistic(a50: 7, delta: 1.2, zeroBelow: 1, fullFrom: 19, PlusGroup);
        return new LifeHistory(Ogive.Survival([(4, 0.04), (20, 0.07)], PlusGroup), ogive, ogive, msyr, 0.6,
            component, component, component);
    }

    /// <summary>One stock in one area, which loses one whale in each of the years -30 to -1.</summary>
    public static Population Population(LifeHistory life) => new(-PastYears, life, [Name], [Name], [new Area(Name, [1])],
        MixingScheme.OfOneStock(1), [new Hunt(0, AllRecruits(life), HalfAWhale(), HalfAWhale())]);

    public static Future Future(LifeHistory life, int years, Trend? capacity, Trend? msyr) =>
        new(years, AllRecruits(life), 0.5, [0], [], capacity, msyr);

    /// <summary>Surveys with a reported CV of 0.2 at even intervals from the year -1, each followed by an assessment.</summary>
    public static Management Management(double percentile, int years, int interval = 5, double bias = 1) => new(
        new RevisedManagementProcedure(new ClaSettings { Percentile = percentile }, [new SmallArea([Name], Name)], [], [],
            BlockYears: 5, new PhaseOut(8, 0.2), SexRatioYears: null, ReassessOnSurvey: true, CombinedSurveyDate.Middle),
        [new AreaRecord(Name, HalfAWhale(), HalfAWhale(), [], 0)],
        new SurveyDesign([new AreaSurveys([.. Enumerable.Range(-1, years).Where(year => (year + 1) % interval == 0)],
            new ScreeningSurveyError(0.2, 1, 5))], bias, 70),
        SurveyDelay: 1);

    private static Selectivity AllRecruits(LifeHistory life) => Selectivity.Of(Ogive.KnifeEdge(0, life.PlusGroup));

    private static double[] HalfAWhale() => [.. Enumerable.Repeat(0.5, PastYears)];
}
