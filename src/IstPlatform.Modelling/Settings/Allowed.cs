using static System.FormattableString;

namespace IstPlatform.Modelling.Settings;

/// <summary>The numbers that a setting or a cell may hold.</summary>
/// <param name="Example">An allowed value, to go on with after a fault.</param>
public sealed record Allowed(string Wording, Func<double, bool> Holds, double Example)
{
    /// <summary>Far above anything real, and far enough below the largest double that products of such numbers stay finite.</summary>
    private const double Largest = 1e12;

    /// <summary>The vaguest surveys of Wade's trials of limits on bycatch have a CV of 1.6.</summary>
    private const double LeastDoubtfulCv = 2;

    public static Allowed Any { get; } = Between(-Largest, Largest) with { Wording = "a number" };

    public static Allowed NotNegative { get; } = Between(0, Largest) with { Wording = "a number that is not negative", Example = 0 };

    public static Allowed Positive { get; } = Between(1 / Largest, Largest) with { Wording = "a positive number", Example = 1 };

    public static Allowed Share { get; } = Between(0, 1);

    public static Allowed Cv { get; } = Between(0.001, 10) with { Wording = "a CV from 0.001 to 10, as a fraction", IsCv = true };

    public static Allowed CvOrZero { get; } =
        Between(0, 10) with { Wording = "a CV from 0 to 10, as a fraction", Example = 0, IsCv = true };

    public static Allowed Year { get; } = Whole(-9999, 9999) with { Wording = "a year" };

    /// <summary>No lower number holds. An editor is told this, <see cref="Max"/> and <see cref="IsWhole"/>.</summary>
    public double? Min { get; init; }

    public double? Max { get; init; }

    public bool IsWhole { get; init; }

    /// <summary>Whether the number is a CV. One that is probably a percentage then gets a warning.</summary>
    public bool IsCv { get; init; }

    /// <summary>Why a number that holds is probably not what was meant, or null.</summary>
    internal string? DoubtOf(double value) => IsCv && value >= LeastDoubtfulCv
        ? Invariant($"a CV is a fraction, so {value} means {100 * value:G6}%; for {value}%, write {value / 100:G6}")
        : null;

    /// <summary>What a number that does not hold must be. It names a limit that <see cref="Wording"/> leaves unsaid.</summary>
    internal string WordingFor(double? value) => value switch
    {
        _ when value > Max && Max >= Largest && !IsWhole => Invariant($"{Wording}, and at most {Max:0e0}"),
        _ when value < Min && (Min <= -Largest || (value > 0 && Min <= 1 / Largest)) => Invariant($"{Wording}, and at least {Min:0e0}"),
        _ => Wording,
    };

    public static Allowed Between(double min, double max) =>
        new(Invariant($"a number from {min} to {max}"), value => value >= min && value <= max, (min + max) / 2) { Min = min, Max = max };

    public static Allowed Whole(long min, long max) =>
        new(Invariant($"a whole number from {min} to {max}"), value => value >= min && value <= max && double.IsInteger(value),
            Math.Clamp(1, min, max))
        { Min = min, Max = max, IsWhole = true };
}
