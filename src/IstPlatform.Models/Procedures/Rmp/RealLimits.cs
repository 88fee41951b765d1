using IstPlatform.Models.Advice;
using IstPlatform.Models.Graph;
using IstPlatform.Models.Procedures.Cla;
using IstPlatform.Models.Results;

namespace IstPlatform.Models.Procedures.Rmp;

/// <summary>
/// One real application of the RMP, at exact precision, for the block that begins in the year after the last catches given.
/// </summary>
[ComputationKind("rmp.limits", RevisedManagementProcedure.Version)]
public sealed record RealLimits(
    RevisedManagementProcedure Procedure, int FirstYear, AreaRecord[] Areas, int SurveyDelay) : Step<CatchLimits>
{
    public override IEnumerable<Need> Needs(IOutputs known) => [];

    public override CatchLimits Compute(IOutputs upstream)
    {
        var pastYears = Areas[0].Females.Length;
        var steps = new List<Detail>();
        var limits = new List<AreaLimit>();
        using var manager = new RmpManager(Procedure, new Records(FirstYear, Areas, SurveyDelay, pastYears), ClaPrecision.Exact, steps);
        manager.Assess(FirstYear + pastYears);
        foreach (var year in Enumerable.Range(FirstYear + pastYears, Procedure.BlockYears))
        {
            manager.SetYearlyLimits(year);
            limits.AddRange(manager.SmallAreaLimits.Select(small => new AreaLimit(small.Name, year, small.Limit)));
        }

        return new CatchLimits([.. limits], [.. steps]);
    }
}
