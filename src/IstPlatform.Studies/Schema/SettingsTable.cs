using IstPlatform.Modelling;
using IstPlatform.Modelling.Settings;
using IstPlatform.Studies.Reading;

namespace IstPlatform.Studies.Schema;

/// <summary>One setting, or one form of a map, in words. Keys and values that a user types stand in backticks.</summary>
/// <param name="Setting">Its keys, joined by points. Capitals stand for a name that the user chooses. A form has its map's.</param>
/// <param name="Form">The case in which its map takes it, such as one procedure; null if it always does.</param>
/// <param name="Default">Null for a form, and for a map whose keys each say whether they are required.</param>
public sealed record SettingRow(
    string Setting, string? Form, string Values, string? Default, string? Unit, string Meaning, Declaration Declaration);

/// <summary>Lists declarations as the rows of a table. Keys that several maps share are listed once, nearest the top.</summary>
public sealed class SettingsTable
{
    private readonly Dictionary<IReadOnlyList<Declaration>, Place> homes = new(ReferenceEqualityComparer.Instance);
    private readonly List<Place> top;

    private SettingsTable(IEnumerable<Place> places)
    {
        top = [.. places];
        for (var level = top; level.Count > 0;)
        {
            level = [.. level.SelectMany(Maps).Where(map => !RepeatsTop(map.Declared) && homes.TryAdd(map.Declared.Keys, map))
                .SelectMany(Children)];
        }
    }

    /// <summary>The settings of a trial, and then those of a variant.</summary>
    public static IReadOnlyList<SettingRow> Of(Model model) => new SettingsTable(
        [.. Children(model.TrialSettings, "", null), .. Children(model.VariantSettings, "variants.VARIANT", null)]).Rows();

    /// <summary>The keys of <c>study.yaml</c> that all models share.</summary>
    public static IReadOnlyList<SettingRow> OfAnyStudy() => new SettingsTable(Children(StudySettings.Shared.Keys, "", null)).Rows();

    private static IEnumerable<Place> Children(Place map) => Children(map.Declared.Keys, map.Path, map.Form);

    /// <summary>A map by name has the row of its values: <c>areas.AREA</c>.</summary>
    private static IEnumerable<Place> Children(IReadOnlyList<Declaration> keys, string path, string? form) => keys.Select(key =>
    {
        if (key.Type == SettingType.Form)
        {
            return new Place(key, key, path, key.Key);
        }

        var place = new Place(key, key, path.Length == 0 ? key.Key : $"{path}.{key.Key}", form);
        while (place.Declared.Type == SettingType.ByName)
        {
            place = place with { Declared = place.Declared.Item!, Path = $"{place.Path}.{place.Declared.Placeholder}" };
        }

        return place;
    });

    /// <summary>The maps of fixed keys that a setting may be or hold.</summary>
    private static IEnumerable<Place> Maps(Place place) => place.Declared.Type switch
    {
        SettingType.Map or SettingType.Form => place.Declared.Keys.Count > 0 ? [place] : [],
        SettingType.List => Maps(place with { Declared = place.Declared.Item! }),
        SettingType.ByName => Maps(place with { Declared = place.Declared.Item!, Path = $"{place.Path}.{place.Declared.Placeholder}" }),
        _ => place.Declared.Alternatives.SelectMany(each => Maps(place with { Declared = each })),
    };

    private List<SettingRow> Rows() => [.. top.SelectMany(Rows)];

    private IEnumerable<SettingRow> Rows(Place place)
    {
        var (declared, maps) = (place.Declared, Maps(place).ToList());
        var usual = SettingWords.Default(place.Whole) ?? (place.Whole.Type is SettingType.Map or SettingType.Form ? null : "required");
        var row = new SettingRow(
            place.Path, place.Form, SettingWords.Values(declared, WordMap), usual, SettingWords.Unit(declared),
            SettingWords.Meaning(declared), place.Whole);
        return maps.Where(IsHome).SelectMany(Children).SelectMany(Rows).Prepend(row);

        string WordMap(Declaration map) =>
            maps.Find(each => ReferenceEquals(each.Declared, map)) is not { } here || IsHome(here)
                ? map.Type == SettingType.Form ? "" : "a map"
                : homes.TryGetValue(map.Keys, out var home) ? $"the settings of {home.Name}"
                : $"a map of {string.Join(", ", map.Keys.Select(key => $"`{key.Key}`"))}";
    }

    private bool IsHome(Place map) =>
        homes.TryGetValue(map.Declared.Keys, out var home) && (home.Path, home.Form) == (map.Path, map.Form);

    /// <summary>Whether a map takes only keys that stand at the top too, as one that is laid over a trial's settings does.</summary>
    private bool RepeatsTop(Declaration map) => map.Keys.All(key => top.Exists(place => ReferenceEquals(place.Whole, key)));

    /// <param name="Whole">As its map declares it.</param>
    /// <param name="Declared">The part of that which stands at the path.</param>
    private sealed record Place(Declaration Whole, Declaration Declared, string Path, string? Form)
    {
        public string Name => Declared.Type == SettingType.Form ? $"the form “{Form}”" : $"`{Path}`";
    }
}
