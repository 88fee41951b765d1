using IstPlatform.Models.Advice;
using IstPlatform.Models.Graph;
using IstPlatform.Models.Results;
using IstPlatform.Studies.Presenting;
using IstPlatform.Studies.Yaml;

namespace IstPlatform.Studies.Reading;

/// <param name="Runs">One for each variant, in order.</param>
/// <param name="RealLimits">As <see cref="Study.RealLimits"/>, from the real data that this trial's managers are given.</param>
internal sealed record ResolvedTrial(
    Selection Replicates, IReadOnlyList<TrialRun> Runs, Func<string, int, (Step<CatchLimits>?, string?)> RealLimits)
{
    public TrialDisplay Display { get; init; } = new();

    /// <summary>Where the study's first trial gives one, it replaces the model's.</summary>
    public Presentation? Presentation { get; init; }

    /// <summary>Where the study's first trial gives them, they replace the model's.</summary>
    public IReadOnlyList<Quantity>? Quantities { get; init; }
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
}
