using System.CommandLine;
using IstPlatform.Cli.CommandLine;
using IstPlatform.Cli.Output;
using IstPlatform.Modelling.Settings;
using IstPlatform.Models.Whales.Procedures;

namespace IstPlatform.Cli.Limits;

/// <summary>The options with which <c>ist limit</c> gives a Potential Biological Removal.</summary>
internal sealed class PbrFlags
{
    private readonly Option<double?> estimate =
        Flags.Number("--estimate", "Gives PBR, the Potential Biological Removal, for this abundance.");
    private readonly Option<double?> cv = Flags.Number("--cv", "With --estimate: its CV, as a fraction. Give 0 for a minimum count.");
    private readonly Option<double?> recovery = Flags.Number("--recovery-factor", "With --estimate: PBR's recovery factor. Default: 0.5.");

    private readonly Option<double?> growth =
        Flags.Number("--r-max", "With --estimate: the greatest rate of increase. Default: 0.04, for cetaceans. Pinnipeds have 0.12.");

    public Option[] All => [estimate, cv, recovery, growth];

    public void Print(Invocation call, double? percentile)
    {
        static double Checked(string name, double? value, Allowed range) =>
            value is not { } given ? throw CommandException.BadInput("PBR needs both --estimate and --cv.")
            : range.Holds(given) ? given
            : throw CommandException.BadInput($"{name} must be {range.Wording}, not {Words.Short(given)}.");
        var (usual, output) = (new PbrRule(), call.Out);
        var number = Checked(estimate.Name, call.Value(estimate), Allowed.NotNegative);
        var error = Checked(cv.Name, call.Value(cv), Allowed.CvOrZero);
        if (Allowed.CvOrZero.DoubtOf(error) is { } doubt)
        {
            Messages.Line($"Warning: {cv.Name}: {doubt}.");
        }

        var rule = new PbrRule(
            Checked(growth.Name, call.Value(growth) ?? usual.RMax, PbrRule.RMaxRange),
            Checked(recovery.Name, call.Value(recovery) ?? usual.RecoveryFactor, PbrRule.RecoveryFactorRange),
            Checked("--percentile", percentile ?? usual.Percentile, PbrRule.PercentileRange));
        var (least, limit) = (rule.MinimumEstimate(number, error), rule.Limit(number, error));
        (string Name, object? Value)[] answer =
        [
            ("limit", limit), ("n_min", least), ("estimate", number), ("cv", error), ("percentile", rule.Percentile), ("r_max", rule.RMax),
            ("recovery_factor", rule.RecoveryFactor),
        ];
        output.Answer(
            () =>
            {
                output.Heading($"Potential Biological Removal: {Words.Fixed(limit, 2)} animals a year");
                output.Paragraph($"N_min is {Words.Fixed(least, 1)}: the {Words.Percent(rule.Percentile)} point of an estimate of "
                    + $"{Words.Short(number)} with a CV of {Words.Short(error)}. PBR is N_min times half of R_max, "
                        + $"{Words.Short(rule.RMax)}, "
                    + $"times the recovery factor, {Words.Short(rule.RecoveryFactor)}.");
            },
            () => new Records([.. answer.Select(each => each.Name)], [[.. answer.Select(each => each.Value)]]),
            () => Json.Object(answer));
    }
}
