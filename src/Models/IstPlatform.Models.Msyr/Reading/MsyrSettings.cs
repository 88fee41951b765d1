using IstPlatform.Modelling.Settings;
using static IstPlatform.Modelling.Settings.Declare;

namespace IstPlatform.Models.Msyr.Reading;

/// <summary>The settings of MSYR estimation. The symbols are those of docs/msyr-model.md.</summary>
internal static class MsyrSettings
{
    /// <summary>The z that puts MSYL at 0.6 K in a perfect habitat.</summary>
    private const double UsualExponent = 2.39;

    private static readonly Allowed Exponent = Allowed.Between(0.1, 10);

    private static readonly Allowed SurveyCv =
        new("0, or a CV from 0.001 to 10", value => value == 0 || Allowed.Cv.Holds(value), 0.2) { Min = 0, Max = 10, IsCv = true };

    public static Declaration[] Trial { get; } =
    [
        Map("stock", "These settings describe the true stock.",
            Number("habitat_quality", "This is q, the quality of the habitat. A perfect habitat has 1.", Allowed.Between(0.001, 1)),
            Number("r_max", "This is the greatest rate of increase in a perfect habitat.", Allowed.Between(0.001, 1), 0.1, "per year"),
            Number("z", "This is the exponent of the true density dependence.", Exponent, UsualExponent)),
        Map("environment", "The environment makes the rate of increase vary from year to year.",
            Number("sigma", "This is σ, the standard deviation of the variation on the log scale.", Allowed.Between(0, 3), 0),
            Number("rho", "This is ρ, which sets the serial correlation of the variation.", Allowed.Between(-1, 1), 0),
            Choice<NoiseForm>("form", "The variation follows this random process. The formula that is printed in the specification is "
                + "`moving_average`.", NoiseForm.Autoregressive)),
        Map("years", "The stock is first exploited, and then protected and surveyed.",
            Whole("exploitation", "This is T0, the time for which the stock is exploited.", 1, 500, 30, "years"),
            Whole("monitoring", "This is T1, the time for which the stock is then surveyed.", 3, 500, 30, "years")),
        Map("depletion", "These settings say how the stock comes to be depleted.",
            Whole("method", "Method 1 starts the stock at the depleted size D. Method 2 starts it at the carrying capacity K, and "
                + "simulates the catches that bring it down to D.", 1, 2, 2),
            Number("level", "This is D, the size of the stock when it is protected.", Allowed.Between(0.001, 1), 0.2, "share of K"),
            Choice<DiscardRule>("discard", "A simulation is discarded and drawn again if the stock falls below D even with no catch. This "
                + "says whether only year T0 counts, or any year up to T0.", DiscardRule.AtEnd),
            Whole("max_discards", "A replicate fails if it has to discard more simulations than this.", 0, 100_000, 1000)),
        Map("surveys", "The protected stock is surveyed every year.",
            Number("cv", "Each survey has this CV. With 0, surveys have no error.", SurveyCv)),
        Map("assessment", "A deterministic model is fitted to the surveys. You get a warning if a range below leaves out the true value.",
            Number("z", "The fit assumes this exponent of the density dependence.", Exponent, UsualExponent),
            Search("r0", "r0", Allowed.Between(0, 1), 0, 0.3, 12, "per year"),
            Search("k", "K", Allowed.Between(1e-6, 1e6), 0.01, 1000, 8, "multiple of the true K"),
            Search("x0_over_k", "x0/K", Allowed.Between(1e-4, 10), 0.01, 2, 12) with
            {
                Meaning = "The fit searches this range for x0/K, the stock's first size as a share of K. Under method 2 it must include 1.",
            },
            List(Number("critical_values",
                "The test of x0 = K is made at each of these critical values of Δ, and its rejections are counted.", Allowed.Positive),
                [3.84, 1.92])),
    ];

    public static Declaration[] Variant { get; } =
    [
        Choice("x0", "With `capacity` the fit assumes that the stock's first size, x0, was K. With `free` it estimates x0. A trial of "
            + "method 1 leaves out the variants with `capacity`.", ["capacity", "free"]),
    ];

    private static Declaration Search(string key, string name, Allowed allowed, double min, double max, int points, string? unit = null) =>
        Map(key, $"The fit searches this range for {name}.",
            Number("min", $"The estimate of {name} is at least this.", allowed with { Example = min }, min, unit),
            Number("max", $"The estimate of {name} is at most this.", allowed with { Example = max }, max, unit),
            Whole("points", "The search starts from a grid of this many points.", 4, 64, points));
}
