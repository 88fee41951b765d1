using IstPlatform.Modelling;
using IstPlatform.Models.Whales.Projecting;
using static IstPlatform.Models.Whales.WhaleQuantities;

namespace IstPlatform.Models.Whales.Reading;

/// <summary>How tables and plots label the whale model's statistics and trajectories.</summary>
internal static class WhaleGlossary
{
    private const string PerYear = "animals a year";
    private const string OfPristine = "share of pristine mature females";
    private const string OfUnhunted = "share of mature females with no catch";
    private const string OfCapacity = "share of that year's capacity";
    private const string OfIncidental = "share lost of the mature females left by incidental catch";

    public static IReadOnlyList<Quantity> Quantities { get; } =
    [
        new(MeanCatch, "Mean catch", PerYear, "area", QuantityRole.Catch, 1, Headline: true),
        new(MeanCatchFirst10, "Mean catch, first 10 years", PerYear, "area", QuantityRole.Catch, 1),
        new(MeanCatchFirst20, "Mean catch, first 20 years", PerYear, "area", QuantityRole.Catch, 1),
        new(MeanCatchLast10, "Mean catch, last 10 years", PerYear, "area", QuantityRole.Catch, 1),
        new(TotalCatch, "Total catch", "animals", "area", QuantityRole.Catch, 0),
        new(RelativeTotalCatch, "Relative total catch", "multiple of pristine mature animals", "area", QuantityRole.Catch, 3),
        new(CatchVariation, "Average annual variation in catch", "share of the catch", "area", QuantityRole.Variability, 3),
        new(InitialDepletion, "Initial depletion", OfPristine, "stock", QuantityRole.Other, 2, Headline: true),
        new(FinalDepletion, "Final depletion", OfPristine, "stock", QuantityRole.Conservation, 2, Headline: true),
        new(LowestDepletion, "Lowest depletion", OfPristine, "stock", QuantityRole.Conservation, 2, Headline: true),
        new(ScaledLowestDepletion, "Scaled lowest depletion", OfUnhunted, "stock", QuantityRole.Conservation, 2),
        new(InitialSize, "Initial size", "mature females", "stock", QuantityRole.Other, 0),
        new(FinalSize, "Final size", "mature females", "stock", QuantityRole.Conservation, 0),
        new(LowestSize, "Lowest size", "mature females", "stock", QuantityRole.Conservation, 0),
        new(MatureFemales, "Mature females", "animals", "stock", QuantityRole.Conservation, 0),
        new(Abundance, "Abundance", "animals aged 1 and over", "area", QuantityRole.Other, 0),
        new(Catch, "Catch", PerYear, "area", QuantityRole.Catch, 1),
    ];

    /// <summary>Where capacity or MSYR changes.</summary>
    private static Quantity[] Rescaled { get; } =
    [
        new(ScaledFinalDepletion, "Scaled final depletion", OfUnhunted, "stock", QuantityRole.Conservation, 2),
        new(FinalDepletionOfCapacity, "Final depletion over capacity", OfCapacity, "stock", QuantityRole.Conservation, 2, Headline: true),
        new(LowestDepletionOfCapacity, "Lowest depletion over capacity", OfCapacity, "stock", QuantityRole.Conservation, 2),
    ];

    private static Quantity WorstRisk { get; } =
        new(WorstRelativeDepletionRisk, "Relative depletion risk, worst year", OfIncidental, "stock", QuantityRole.Other, 2);

    private static Quantity[] WithIncidental { get; } =
    [
        new(TotalRemovals, "Total catch, with incidental", "animals", "area", QuantityRole.Other, 0),
        new(MeanRemovals, "Mean catch, with incidental", PerYear, "area", QuantityRole.Other, 1),
        new(MeanRemovalsLast10, "Mean catch, last 10 years, with incidental", PerYear, "area", QuantityRole.Other, 1),
        new(MeanCatchFromStock, "Mean catch from the stock", PerYear, "stock", QuantityRole.Other, 1),
        new(MeanRemovalsFromStock, "Mean catch from the stock, with incidental", PerYear, "stock", QuantityRole.Other, 1),
        new(TotalCatchByOrigin, "Total commercial catch by stock and sub-area", "animals", "origin", QuantityRole.Other, 0),
        new(TotalIncidentalByOrigin, "Total incidental catch by stock and sub-area", "animals", "origin", QuantityRole.Other, 0),
        new(RelativeDepletionRisk, "Relative depletion risk", OfIncidental, "stock", QuantityRole.Other, 2),
        Quantity.TallyOf(Extinction, "Extinction", "stock", 2),
        Quantity.TallyOf(AddedExtinction, "Added extinction", "stock", 2),
    ];

    private static Quantity[] OfThePast { get; } =
    [
        new(PastShare, "Past share", "share", "item", QuantityRole.Other, 3),
        new(PastDecline, "Past rate of decline", "share a year", "item", QuantityRole.Other, 3),
        new(PastNumber, "Past number", "animals", "item", QuantityRole.Other, 0),
        new(PastCatchShare, "Past share of the catch", "share", "item", QuantityRole.Other, 3),
    ];

    private static Quantity[] OfSolvedVariability { get; } =
    [
        new(MixingChi, "Solved χ of mixing", "half-width of the yearly power", "sub-area", QuantityRole.Other, 2),
        new(MixingCv, "CV of the sub-area's number at that χ", "CV", "sub-area", QuantityRole.Other, 2),
    ];

    private static Quantity[] OfOnePlus { get; } =
    [
        new(OnePlus, "Animals aged 1 and over", "animals", "stock", QuantityRole.Conservation, 0),
        new(OnePlusDepletion, "Animals aged 1 and over, relative to K", "share of pristine", "stock", QuantityRole.Other, 2),
    ];

    /// <summary>Those of one study. With subsistence hunts the headline is theirs, and not the commercial catch.</summary>
    public static IReadOnlyList<Quantity> For(Future future) =>
    [
        .. future.Statistics?.Need is { } need ? SubsistencePresentation.Quantities(need, future.RescalesDepletion is true) : [],
        .. Quantities.Concat(future.RescalesDepletion is true ? Rescaled : [])
            .Select(each => each with { Headline = each.Headline && future.Statistics?.Need is null }),
        .. future.Incidental is null ? [] : WithIncidental,
        .. future.Statistics?.HasWorstRisk is true ? [WorstRisk] : Array.Empty<Quantity>(),
        .. future.Statistics?.Past.Length > 0 ? OfThePast : [],
        .. future.Variability is null ? [] : OfSolvedVariability,
        .. OfOnePlus,
        new(WhaleQuantities.StockFraction, "Fractions of stocks", "share", "", QuantityRole.Other, 2),
        .. WhaleSeries.Quantities,
    ];
}
