using IstPlatform.Modelling.Outside;
using IstPlatform.Modelling.Results;
using IstPlatform.Procedures;

namespace IstPlatform.Models.Whales.Procedures;

/// <summary>
/// A user's procedure that sets the catch limits of some areas, for a block of years at a time. Other areas take no catch.
/// </summary>
public sealed record OutsideLimits(OutsideProcedure Outside, string[] Areas, int BlockYears) : Procedure
{
    internal override bool AsksOutside => true;

    public override IReadOnlyList<NamedValue> Controls() => Outside.Controls();

    public override Procedure? WithControl(string control, double value) =>
        Outside.WithControl(control, value) is { } changed ? this with { Outside = changed } : null;

    public override IEnumerable<string> CatchAreas() => Areas;

    /// <summary>What the records of some areas say at the start of a year.</summary>
    /// <param name="known">The areas whose catches and surveys are told.</param>
    internal static Question QuestionFrom(
        Records records, string hunt, int year, int years, string[] areas, IReadOnlyList<int> known) => new()
        {
            Hunt = hunt,
            Year = year,
            Years = years,
            Areas = areas,
            Catches = [.. known.Select(area => CatchesOf(records, area, year - records.FirstYear))],
            Surveys =
            [
                .. known.SelectMany(area => records.Usable(area, year)
                    .Select(survey => new AbundanceSurvey(records.Areas[area].Name, survey.Year, survey.Estimate, survey.Cv))),
            ],
        };

    internal override DecisionInputs InputsIn(Records records, int year) =>
        DecisionInputs.AllOf(records, Enumerable.Range(0, records.Areas.Length), year, BlockYears);

    internal override Manager Begin(Records records, ICollection<Detail>? detail) => new Asking(this, records, detail);

    private static CatchHistory CatchesOf(Records records, int area, int years)
    {
        var females = records.Females[area][..years];
        double[] total = [.. females.Zip(records.Males[area], (female, male) => female + male)];
        return new CatchHistory(records.Areas[area].Name, records.FirstYear, total) { Females = females };
    }

    private sealed class Asking(OutsideLimits procedure, Records records, ICollection<Detail>? detail) : Manager
    {
        private readonly int[] everyArea = [.. Enumerable.Range(0, records.Areas.Length)];
        private readonly double[] block = new double[records.Areas.Length];
        private int elapsed;

        public override async ValueTask SetLimitsAsync(int year, double[] limits)
        {
            if (elapsed++ % procedure.BlockYears == 0)
            {
                var hunt = string.Join('+', procedure.Areas);
                var question = QuestionFrom(records, hunt, year, procedure.BlockYears, procedure.Areas, everyArea);
                var answer = await records.ProcedureDialogue!.AskAsync(procedure.Outside, question);
                foreach (var (area, limit) in procedure.Areas.Zip(answer))
                {
                    block[records.IndexOf(area)] = limit;
                    detail?.Add(new Detail(year, area, "decision", limit, "supplied from outside"));
                }
            }

            block.CopyTo(limits, 0);
        }
    }
}
