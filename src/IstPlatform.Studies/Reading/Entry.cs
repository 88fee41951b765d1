using IstPlatform.Modelling.Advice;
using IstPlatform.Modelling.Settings;

namespace IstPlatform.Studies.Reading;

/// <summary>
/// What <c>study.yaml</c> says about a trial or a variant in one place: a plain one, a grid, one level of a factor, or an amendment.
/// </summary>
internal sealed record Entry
{
    private static readonly string[] OwnKeys = ["description", "weight", "use", "on_request", "skipped", "skip_unless"];

    public string? Description { get; private init; }

    public TrialWeight? Weight { get; private init; }

    public bool? OnRequest { get; private init; }

    /// <summary>Why the trial is not run.</summary>
    public string? Skipped { get; private init; }

    /// <summary>Each has a <c>table</c> in which the trial needs a row, and the <c>reason</c> to give while there is none.</summary>
    public IReadOnlyList<Setting> Needs { get; private init; } = [];

    /// <summary>The options that it uses; null stands for an unknown one.</summary>
    public IReadOnlyList<string?> Options { get; private init; } = [];

    /// <summary>What it lays over the study's settings, in order: its options, then its own settings.</summary>
    public IReadOnlyList<MapNode> Layers { get; private init; } = [];

    /// <param name="otherKeys">Keys that the caller reads, and that are not settings.</param>
    public static Entry Read(Setting entry, IReadOnlyDictionary<string, MapNode> options, params string[] otherKeys)
    {
        var own = entry.Layer();
        var keys = entry.With(own);
        var used = Using(keys["use"].Items(), options);
        var reason = keys["skipped"].IfSet?.Text().Trim();
        keys["skipped"].Check(reason is not ("" or "true" or "false" or "yes" or "no"), () => "give the reason why the trial is not run");
        return used with
        {
            Description = keys["description"].IfSet?.Text(),
            Weight = keys["weight"].IfSet?.Choice<TrialWeight>(),
            OnRequest = keys["on_request"].IfSet?.Flag(),
            Skipped = reason,
            Needs = keys["skip_unless"].Items(),
            Layers = [.. used.Layers, own.Without([.. OwnKeys, .. otherKeys])],
        };
    }

    /// <inheritdoc cref="Read"/>
    public static Entry ReadVariant(Setting entry, params string[] otherKeys)
    {
        var own = entry.Layer();
        var keys = entry.With(own);
        return new Entry
        {
            Description = keys["description"].IfSet?.Text(),
            OnRequest = keys["on_request"].IfSet?.Flag(),
            Layers = [own.Without(["description", "on_request", .. otherKeys])],
        };
    }

    /// <summary>An entry that only uses the options that some settings name.</summary>
    public static Entry Using(IEnumerable<Setting> names, IReadOnlyDictionary<string, MapNode> options)
    {
        var used = names.Select(item => item.OneOf("option", [.. options.Keys])).ToList();
        return new Entry { Options = used, Layers = [.. used.OfType<string>().Select(name => options[name])] };
    }

    /// <summary>Lays a later entry over this one. Descriptions are joined.</summary>
    public Entry Then(Entry later) => new()
    {
        Description = Description is null || later.Description is null
            ? Description ?? later.Description
            : $"{Description}; {later.Description}",
        Weight = later.Weight ?? Weight,
        OnRequest = later.OnRequest ?? OnRequest,
        Skipped = later.Skipped ?? Skipped,
        Needs = [.. Needs, .. later.Needs],
        Options = [.. Options, .. later.Options],
        Layers = [.. Layers, .. later.Layers],
    };
}
