using IstPlatform.Models.Tuna.Dynamics;
using IstPlatform.Numerics.Reverse;

namespace IstPlatform.Models.Tuna.Fitting;

/// <summary>
/// T' = T (1 - H1)(1 - H2) exp(-M) + max(0, G - r0/λ) exp(-M), a year older, and r̂ = λ (T H1 + T* H2).
/// Then -ln L = Σ (√r - √r̂)² / (2 σ²), over the cells in which tags are at liberty.
/// </summary>
/// <remarks>Attachment D of the 2002 CCSBT workshop report, "Tagging Model" and "Tag Returns".</remarks>
internal sealed class TagReturns
{
    /// <summary>Under the square root, where no fishery selects an age.</summary>
    private const double Least = 1e-12;

    private readonly List<(int Year, int Age, double Returned)> cells = [];

    public TagReturns(TagData tags, Population population)
    {
        var (tape, half, followed) = (population.Tape, population.HalfSurvival, tags.Years[0].Released.Length);
        Variable ByAge(IEnumerable<double> values) => tape.Constant([.. values, .. new double[half.Length - followed]]);
        var (atLiberty, isAny, expected) = (ByAge(new double[followed]), new bool[followed], new List<Variable> { tape.Constant() });
        foreach (var (year, data) in tags.Years.Select((data, i) => (tags.FirstYear + i, data)))
        {
            var (first, second) = (population.HarvestIn(year, 1).Result, population.HarvestIn(year, 2).Result);
            var atMidYear = tape.Record(new Survivors(atLiberty, first, half));
            if (data.Returned is { } returned)
            {
                var ages = Enumerable.Range(0, followed).Where(age => isAny[age]).ToList();
                expected.Add((ByAge(data.ReportingRate) * ((atLiberty * first) + (atMidYear * second))).Pick(ages));
                cells.AddRange(ages.Select(age => (year, age, returned[age])));
            }

            double[] joining =
                [.. data.Released.Select((released, a) => Math.Max(0, released - (data.ReturnedAtOnce[a] / data.ReportingRate[a])))];
            atLiberty = Older(tape.Record(new Survivors(atMidYear, second, half)) + (ByAge(joining) * half * half), followed);
            bool Survives(int age) => isAny[age] || joining[age] > 0;
            isAny = [.. Enumerable.Range(0, followed)
                .Select(age => (age > 0 && Survives(age - 1)) || (age == half.Length - 1 && Survives(age)))];
        }

        Expected = tape.Join(expected);
        var errors = tape.Constant([.. cells.Select(cell => Math.Sqrt(cell.Returned))]) - (Expected + Least).Sqrt();
        Value = 0.5 / (tags.Sd * tags.Sd) * errors.SumOfSquares();
    }

    public IReadOnlyList<(int Year, int Age, double Returned)> Cells => cells;

    public Variable Expected { get; }

    public Variable Value { get; }

    /// <summary>Tags that pass the oldest age followed are dropped, unless that is the plus group.</summary>
    private static Variable Older(Variable tags, int followed)
    {
        var ages = Enumerable.Range(0, tags.Length).ToList();
        var older = tags.Pick(ages.Select(age => age < followed ? age - 1 : -1));
        return followed < tags.Length ? older : older + tags.Pick(ages.Select(age => age == followed - 1 ? age : -1));
    }
}
