using IstPlatform.Modelling.Settings;
using static IstPlatform.Modelling.Settings.Declare;
using static IstPlatform.Models.Whales.Reading.Declarations.CommonSettings;

namespace IstPlatform.Models.Whales.Reading.Declarations;

/// <summary>Declares <c>selectivity</c>.</summary>
internal static class SelectivitySettings
{
    private static readonly Declaration[] CurveKeys =
    [
        .. LogisticKeys.Select(key => key.Key is "a50" or "delta" ? OrParameter(key) : key),
        Map("dome", "The curve is scaled to 1 at a peak, and falls beyond it.",
            Age("peak", "The peak is at this age."),
            OrParameter(Number("decline", "The curve loses this share with each further year of age.", Allowed.Share))).Otherwise("none"),
    ];

    private static readonly Declaration[] PeriodKeys =
    [
        .. CurveKeys,
        Curve("female", "Give only the keys that differ for females.", CurveKeys).Otherwise("as for both sexes"),
        Curve("male", "Give only the keys that differ for males.", CurveKeys).Otherwise("as for both sexes"),
    ];

    private static readonly Declaration[] Keys =
    [
        .. PeriodKeys,
        ByName("YEAR", Curve("from_year", "Give only the keys that differ from that year on.", PeriodKeys)).Otherwise("no change"),
    ];

    public static Declaration Selectivity { get; } = Map("selectivity",
        "Catches are taken from these ages. An age gives a knife edge, and the default of 0 selects all. A map gives a curve.",
        Curve("past", "This is the selectivity of past catches.", Keys, 0),
        ByName("SUB_AREA", Curve("past_by_sub_area", "This is that of one sub-area.", Keys)).Otherwise("`past`"),
        ByName("FLEET",
            Curve("past_by_fleet", "This is that of one named hunt or fleet. A hunt or an incidental fleet keeps it in future.", Keys))
            .Otherwise("that of `hunts.table`, or of its sub-area"),
        Curve("future", "This is the selectivity of future catches.", Keys, 0),
        Flag("future_as_past", "Future catches have the past selectivity of their sub-area, with its fitted parameters.", false));

    private static Declaration Curve(string key, string meaning, Declaration[] keys, int? otherwise = null) =>
        Either(Age(key, meaning, otherwise), Map(key, meaning, keys));
}
