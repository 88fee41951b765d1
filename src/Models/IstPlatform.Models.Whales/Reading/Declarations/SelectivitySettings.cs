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
        Map("dome", "This makes the curve dome-shaped: it is scaled to 1 at a peak, and falls at older ages.",
            Age("peak", "The peak is at this age."),
            OrParameter(Number("decline", "Beyond the peak, the curve loses this share with each further year of age.", Allowed.Share)))
                .Otherwise("none"),
    ];

    private static readonly Declaration[] PeriodKeys =
    [
        .. CurveKeys,
        Curve("female", "Females have this selectivity. Give only the settings that differ for them.", CurveKeys)
            .Otherwise("as for both sexes"),
        Curve("male", "Males have this selectivity. Give only the settings that differ for them.", CurveKeys)
            .Otherwise("as for both sexes"),
    ];

    private static readonly Declaration[] Keys =
    [
        .. PeriodKeys,
        ByName("YEAR",
            Curve("from_year", "The selectivity changes in this year. Give only the settings that differ from then on.", PeriodKeys))
            .Otherwise("no change"),
    ];

    public static Declaration Selectivity { get; } = Map("selectivity",
        "Selectivity says which ages are caught. Write an age to catch all animals from that age on, or a map for a curve. The default of "
        + "0 selects all ages.",
        Curve("past", "This is the selectivity of past catches.", Keys, 0),
        ByName("SUB_AREA", Curve("past_by_sub_area", "This is the selectivity of past catches in one sub-area.", Keys)).Otherwise("`past`"),
        ByName("FLEET",
            Curve("past_by_fleet", "This is the selectivity of past catches by one named hunt or fleet. A hunt or an incidental fleet "
                + "keeps it in the future.", Keys))
            .Otherwise("that of `hunts.table`, or of its sub-area"),
        Curve("future", "This is the selectivity of future catches.", Keys, 0),
        Flag("future_as_past", "If this is true, future catches have the past selectivity of their sub-area, with its fitted parameters.",
            false));

    private static Declaration Curve(string key, string meaning, Declaration[] keys, int? otherwise = null) =>
        Either(Age(key, meaning, otherwise), Map(key, meaning, keys));
}
