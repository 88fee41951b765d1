using static IstPlatform.Models.Whales.WhaleQuantities;

namespace IstPlatform.Studies.Whales;

/// <summary>How tables and plots label the whale model's statistics and trajectories.</summary>
internal static class WhaleGlossary
{
    private const string PerYear = "whales a year";
    private const string OfPristine = "share of pristine mature females";

    public static IReadOnlyList<Quantity> Quantities { get; } =
    [
        new(MeanCatch, "Mean catch", PerYear, "area", QuantityRole.Catch, 1, Headline: true),
        new(MeanCatchFirst10, "Mean catch, first 10 years", PerYear, "area", QuantityRole.Catch, 1),
        new(MeanCatchFirst20, "Mean catch, first 20 years", PerYear, "area", QuantityRole.Catch, 1),
        new(MeanCatchLast10, "Mean catch, last 10 years", PerYear, "area", QuantityRole.Catch, 1),
        new(TotalCatch, "Total catch", "whales", "area", QuantityRole.Catch, 0),
        new(RelativeTotalCatch, "Relative total catch", "multiple of pristine mature animals", "area", QuantityRole.Catch, 3),
        new(CatchVariation, "Average annual variation in catch", "share of the catch", "area", QuantityRole.Variability, 3),
        new(InitialDepletion, "Initial depletion", OfPristine, "stock", QuantityRole.Other, 2, Headline: true),
        new(FinalDepletion, "Final depletion", OfPristine, "stock", QuantityRole.Conservation, 2, Headline: true),
        new(LowestDepletion, "Lowest depletion", OfPristine, "stock", QuantityRole.Conservation, 2, Headline: true),
        new(ScaledLowestDepletion, "Scaled lowest depletion", "share of mature females with no catch", "stock", QuantityRole.Conservation, 2),
        new(InitialSize, "Initial size", "mature females", "stock", QuantityRole.Other, 0),
        new(FinalSize, "Final size", "mature females", "stock", QuantityRole.Conservation, 0),
        new(LowestSize, "Lowest size", "mature females", "stock", QuantityRole.Conservation, 0),
        new(MatureFemales, "Mature females", "whales", "stock", QuantityRole.Conservation, 0),
        new(Abundance, "Abundance", "whales aged 1 and over", "area", QuantityRole.Other, 0),
        new(Catch, "Catch", PerYear, "area", QuantityRole.Catch, 1),
    ];
}
