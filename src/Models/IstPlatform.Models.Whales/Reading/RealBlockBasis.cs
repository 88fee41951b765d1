using IstPlatform.Modelling;
using IstPlatform.Models.Whales.Procedures;
using IstPlatform.Models.Whales.Procedures.Rmp;
using IstPlatform.Models.Whales.Projecting;
using static System.FormattableString;

namespace IstPlatform.Models.Whales.Reading;

/// <summary>Words what a block of real limits used, what it left out, and where it goes beyond what the trials tested.</summary>
internal sealed class RealBlockBasis(RealBlock block, DecisionInputs inputs, Frame frame, RealEstimates estimates, LimitsRequest request)
{
    /// <param name="catches">The tables that the managers' records were read from.</param>
    /// <param name="surveys">The table of abundance, if there is one.</param>
    /// <param name="agreed">The study's agreed catches, whether or not the block has them.</param>
    public LimitsBasis Describe(IEnumerable<DataSource> catches, DataSource? surveys, double[][] agreed, Subsistence? subsistence)
    {
        var used = estimates.Lines.Where(each => inputs.Surveys.Contains(each.Key)).Select(each => each.Value).Distinct().Order().ToList();
        DataSource[] sources =
        [
            .. catches.Where(_ => inputs.Catches.Count > 0).Select(source => source.Where(IsRead)).Where(source => source.Lines.Count > 0),
            .. used.Count == 0 ? [] : new[] { surveys! with { Lines = used } },
        ];
        string?[] remarks = [Start(), End(), Agreed(agreed), Removals(), NeverTaken(), RateCap(subsistence), Outside()];
        return new LimitsBasis(sources, [.. LeftOut().OrderBy(each => each.Scope, StringComparer.Ordinal).ThenBy(each => each.Year)],
            [.. remarks.OfType<string>()]);

        bool IsRead(RowPlace row) => !(row.Year >= block.Start)
            && (row.Place is null || !frame.AreaNames.Contains(row.Place) || inputs.Catches.Contains(row.Place));
    }

    private static string Years(int first, int count) => count == 1 ? Invariant($"{first}") : Invariant($"{first} to {first + count - 1}");

    private IEnumerable<LeftOutSurvey> LeftOut() =>
    [
        .. estimates.LeftOut.Select(each => new LeftOutSurvey(each.Area, each.Year, each.Estimate, estimates.File!, each.Line, each.Why)),
        .. estimates.Lines.Where(each => !inputs.Surveys.Contains(each.Key)).Select(each => new LeftOutSurvey(
            each.Key.Area, each.Key.Year, EstimateOf(each.Key), estimates.File!, each.Value, WhyUnused(each.Key.Area, each.Key.Year))),
    ];

    private double EstimateOf((string Area, int Year) survey) => estimates.Full.Select(each => (each.Area, each.Year, each.Estimate))
        .Concat(estimates.Joint.Select(each => (Area: string.Join('+', each.Areas), each.Year, each.Estimate)))
        .FirstOrDefault(each => (each.Area, each.Year) == survey).Estimate;

    private string WhyUnused(string area, int year)
    {
        var hunt = block.Hunts?.FirstOrDefault(each => frame.AreaNames[each.Area] == area);
        var decided = inputs.Catches.Contains(area) && hunt is null ? block.ProcedureStart : block.Start;
        return year >= block.Start ? Invariant($"it was not made before {block.Start}")
            : year + block.SurveyDelay > decided
                ? Invariant($"with surveys.delay {block.SurveyDelay}, it is first usable in {year + block.SurveyDelay}")
            : area.Contains('+') ? "no combined estimate of the variant takes in all of its areas in that year"
            : inputs.Catches.Contains(area)
                ? "it is part of no combined estimate: the other areas lack a survey, or it lies in no listed period"
            : inputs.Surveys.Any(each => each.Area == area) ? "the strike rule reads only the latest estimate"
            : "no rule of the variant reads the surveys of this area";
    }

    private string? Start() => request.Year <= block.ProcedureStart ? null
        : Invariant(
            $"The block begins in {block.ProcedureStart}, not in {request.Year}, because a block begins in the year after the last ")
            + Invariant($"catches that are known or agreed. To begin one in {request.Year}, add the catches up to {request.Year - 1} ")
            + Invariant($"and set years.management to {request.Year}.");

    private string? End() => block.Procedure is RevisedManagementProcedure rmp
        && inputs.Years < rmp.BlockFrom(block.ProcedureStart, isFirst: true)
        ? Invariant(
            $"The block ends early: a survey becomes usable in {block.ProcedureStart + inputs.Years}, and the variant then reassesses.")
        : null;

    private string? Agreed(double[][] agreed)
    {
        var years = Years(frame.ManagementYear, agreed.Length);
        var listed = string.Join("; ", agreed.Select((byArea, t) => Invariant($"{frame.ManagementYear + t}: ") + string.Join(", ",
            frame.AreaNames.Zip(byArea).Where(each => each.Second > 0).Select(each => Invariant($"{each.Second:G6} in {each.First}"))
                .DefaultIfEmpty("none"))));
        return block.Agreed is not null
            ? Invariant($"The catches of {years} were agreed beforehand ({listed}). The procedure starts in {block.ProcedureStart}, ")
                + "and counts them as taken."
            : agreed.Length > 0 && block.End > frame.ManagementYear
                ? $"The catches that were agreed for {years} ({listed}) are set aside, because "
                    + (block.Start < frame.ManagementYear ? "this block begins before management does." : "this variant takes no catch.")
                : null;
    }

    private string? Removals() =>
        block.Areas.Where(area => area.OtherRemovals > 0 && inputs.Catches.Contains(area.Name)).ToList() is [_, ..] areas
            ? "The other removals and incidental catches that are expected each year are "
                + string.Join(", ", areas.Select(area => Invariant($"{area.OtherRemovals:G4} in {area.Name}"))) + "."
            : null;

    private string? NeverTaken()
    {
        var taken = request.Tested.OfType<WhaleProjection>().SelectMany(run =>
        {
            var open = run.Future.Whaling?.Select(each => run.Conditioning.Population.Areas[each.Area].Name);
            var areas = (run.FixedLimits?.Management ?? run.Management).Procedure.CatchAreas();
            return open is null ? areas : areas.Intersect(open);
        });
        var limited = block.Procedure is RevisedManagementProcedure rmp
            ? rmp.SmallAreas.Where(small => small.IsNotTaken is not true).SelectMany(small => small.Areas)
            : block.Procedure.CatchAreas();
        return limited.Except(taken).Order(StringComparer.Ordinal).ToList() is [_, ..] never
            ? $"No trial took any catch in {string.Join(", ", never)} under this variant, so a catch there has not been tested."
            : null;
    }

    private static string? RateCap(Subsistence? subsistence) =>
        subsistence?.Hunts.Where(hunt => hunt.RateCap is not null).Select(hunt => hunt.Name).ToList() is [_, ..] capped
            ? $"The trials also held the strikes of {string.Join(", ", capped)} to a cap on the exploitation rate. "
                + "That needs the true numbers of animals, so it is not applied here."
            : null;

    private string? Outside() => block.Seed is null ? null : RealLimitsReading.AskedAfresh;
}
