using IstPlatform.Modelling.Results;

namespace IstPlatform.Models.Whales.Procedures;

/// <summary>
/// A variant with research: one procedure for some years, a blend, then another. In year i of a blend of n years the first one's
/// limit for each area has the weight (n + 1 - i) / (n + 1). The second one assesses from the start, so its blocks keep their years.
/// </summary>
public sealed record Transition(Procedure First, int Years, int BlendYears, Procedure Then) : Procedure
{
    internal override bool AsksOutside => First.AsksOutside || Then.AsksOutside;

    public override IEnumerable<string> CatchAreas() => Then.CatchAreas().Union(Years + BlendYears > 0 ? First.CatchAreas() : []);

    internal override DecisionInputs InputsIn(Records records, int year)
    {
        var (first, then) = (Years + BlendYears > 0 ? First.InputsIn(records, year) : DecisionInputs.None, Then.InputsIn(records, year));
        var both = first.And(then);

        // The second procedure has no weight until the first one's years are over.
        return both.Years <= Years ? first with { Years = both.Years } : both;
    }

    internal override Manager Begin(Records records, ICollection<Detail>? detail) => new Blending(this, records, detail);

    private sealed class Blending(Transition transition, Records records, ICollection<Detail>? detail) : Manager
    {
        private readonly Manager first = transition.First.Begin(records, detail);
        private readonly Manager then = transition.Then.Begin(records, detail);
        private readonly double[] firstLimits = new double[records.Areas.Length];
        private int elapsed;

        public override async ValueTask SetLimitsAsync(int year, double[] limits)
        {
            var weight = Math.Clamp((transition.Years + transition.BlendYears - elapsed++) / (transition.BlendYears + 1.0), 0, 1);
            await then.SetLimitsAsync(year, limits);
            if (weight == 0)
            {
                return;
            }

            await first.SetLimitsAsync(year, firstLimits);
            for (var area = 0; area < limits.Length; area++)
            {
                limits[area] = (weight * firstLimits[area]) + ((1 - weight) * limits[area]);
                detail?.Add(new Detail(year, records.Areas[area].Name, "transition", limits[area],
                    FormattableString.Invariant($"the first variant has the weight {weight:0.###}")));
            }
        }

        public override void Dispose()
        {
            first.Dispose();
            then.Dispose();
            base.Dispose();
        }
    }
}
