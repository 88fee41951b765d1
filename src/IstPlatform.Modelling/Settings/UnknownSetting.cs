namespace IstPlatform.Modelling.Settings;

/// <summary>The refusal of an entry that no reader asked for, with the likeliest mend.</summary>
/// <param name="Meant">The setting of the same map that it probably stands for, or null.</param>
internal sealed record UnknownSetting(string Cause, string? Meant)
{
    /// <summary>A name that is right elsewhere is taken for a misspelling only if it is this close to one that is right here.</summary>
    private const int MostSlips = 2;

    /// <param name="known">The settings that were asked of the map.</param>
    public static UnknownSetting Of(MapEntry entry, Setting map, IReadOnlyCollection<string> known)
    {
        var (name, start) = (entry.Key, $"unknown setting '{entry.Key}'");
        if (name.Split('.', 2) is [var outer, var inner] && known.Contains(outer))
        {
            return new($"{start}; the manual's dot means 'inside', so write {inner} on an indented line below '{outer}:'", outer);
        }

        if (map.Key == "columns" && entry.Value is ScalarNode { Text: var column } && known.Contains(column))
        {
            return new($"{start}; under 'columns' the file's header comes after the colon, so write {column}: {name}", column);
        }

        var homes = SettingHomes.Near(map, name);
        var belongs = $"belongs {string.Join(", or ", homes)}";
        var forms = map.Declaration.Keys.Where(each => each.Type == SettingType.Form && each.Keys.Any(own => own.Key == name)).ToList();
        if (forms.Count > 0)
        {
            var cases = string.Join(" or ", forms.Select(form => $"'{form.Key}'"));
            return new($"{start} here; it goes with {cases}{(homes.Count > 0 ? $", and otherwise {belongs}" : " only")}", null);
        }

        var nearest = Suggestion.Nearest(name, known);
        if (homes.Count == 0)
        {
            return new(Suggestion.Unknown("setting", name, known), nearest);
        }

        return nearest is not null && !map[nearest].IsSet && Suggestion.Distance(name, nearest) <= Math.Min(MostSlips, name.Length / 2)
            ? new($"{start}; did you mean '{nearest}'? A setting named '{name}' {belongs}", nearest)
            : new($"{start} here; it {belongs}", null);
    }
}
