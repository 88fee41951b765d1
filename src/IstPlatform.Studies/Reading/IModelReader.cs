using IstPlatform.Models.Graph;
using IstPlatform.Models.Results;
using IstPlatform.Studies.Presenting;
using IstPlatform.Studies.Yaml;

namespace IstPlatform.Studies.Reading;

/// <param name="Runs">One for each variant, in order.</param>
internal sealed record ResolvedTrial(Selection Replicates, IReadOnlyList<TrialRun> Runs)
{
    public TrialDisplay Display { get; init; } = new();

    /// <summary>Null for the model's own. A study shows all that any of its trials asks for.</summary>
    public Presentation? Presentation { get; init; }

    /// <summary>Null for the model's own. A study has those of all its trials.</summary>
    public IReadOnlyList<Quantity>? Quantities { get; init; }
}

/// <summary>A request for the real limits under a variant.</summary>
/// <param name="Settings">The study's own, with no option or trial laid over them.</param>
/// <param name="Tested">The variant's projection in each trial.</param>
internal sealed record LimitsRequest(
    Setting Settings, IReadOnlyList<(string Name, Setting Settings)> Variants, string Variant, int Year, IReadOnlyList<Projection> Tested)
{
    public Setting VariantSettings => Variants.First(each => each.Name == Variant).Settings;
}

/// <summary>
/// Turns the settings of one family of models into computations. It is all that <see cref="StudyReader"/> knows of a model.
/// </summary>
internal interface IModelReader
{
    /// <summary>The value of <c>model</c> in <c>study.yaml</c>.</summary>
    string Name { get; }

    IReadOnlyList<Quantity> Quantities { get; }

    Presentation Presentation { get; }

    /// <summary>Asks for every key that it knows, whatever faults it meets. After a fault its result is never computed.</summary>
    /// <param name="settings">The study's settings, with the trial's options and its own laid over them.</param>
    ResolvedTrial ReadTrial(Setting settings, IReadOnlyList<(string Name, Setting Settings)> variants, StudyContext context);

    /// <summary>
    /// The settings that <see cref="ReadRealLimits"/> must read although no limit depends on them, as paths in which * stands for any
    /// key. Where the study leaves one to its trials, it is taken from one of them.
    /// </summary>
    IReadOnlyList<string> IncidentalToRealLimits => [];

    /// <summary>Reads only what managers really know. After a fault its result is not used.</summary>
    RealLimitsReading ReadRealLimits(LimitsRequest request, StudyContext context) =>
        RealLimitsReading.Refused($"the {Name} model sets no real catch limits");
}
