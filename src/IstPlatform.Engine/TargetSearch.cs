using IstPlatform.Numerics.Optimisation;

namespace IstPlatform.Engine;

/// <summary>
/// Finds the value of a control, between two ends, at which a statistic meets a target. Every value tried is a run of its own on the same
/// random numbers, so the statistic changes steadily with the control, and false position closes in on it.
/// </summary>
/// <param name="Absent">Says why a value is NaN.</param>
internal sealed record TargetSearch(
    string Control, double Low, double High, string Statistic, double Target, double Tolerance, string Absent)
{
    private const int MostSteps = 30;

    /// <summary>Retraces the search, and gives null where it reaches a value that has not been run.</summary>
    /// <param name="measure">Gives null for such a value.</param>
    public Tuned? Run(Func<double, TuningStep?> measure)
    {
        var steps = new List<TuningStep>();
        if ((Miss(Low), Miss(High)) is not ({ } missLow, { } missHigh))
        {
            return null;
        }

        var ends = new FalsePosition(Low, missLow, High, missHigh);
        while (!steps.Any(step => Math.Abs(step.Statistic - Target) <= Tolerance))
        {
            if (double.IsNaN(ends.AtOther) || double.IsNaN(ends.AtLatest))
            {
                return End(Absent);
            }

            if (missLow > 0 == missHigh > 0)
            {
                var (atLow, atHigh) = (steps[0].Statistic, steps[1].Statistic);
                return End(FormattableString.Invariant(
                    $"{Statistic} is {atLow:G4} at {Control} = {Low} and {atHigh:G4} at {High}, so {Target} is not between them"));
            }

            if (steps.Count == MostSteps)
            {
                return End(FormattableString.Invariant($"{Statistic} came no nearer to {Target} in {MostSteps} steps"));
            }

            if (Miss(ends.Next) is not { } miss)
            {
                return null;
            }

            ends = ends.With(ends.Next, miss);
        }

        return End(null);

        double? Miss(double control)
        {
            if (measure(control) is not { } step)
            {
                return null;
            }

            steps.Add(step);
            return step.Statistic - Target;
        }

        Tuned End(string? failure)
        {
            var nearest = steps.MinBy(step => Math.Abs(step.Statistic - Target))!;
            return new Tuned(nearest.Control, nearest.Statistic, [.. steps], failure);
        }
    }
}
