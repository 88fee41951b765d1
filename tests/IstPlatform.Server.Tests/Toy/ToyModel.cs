using IstPlatform.Modelling;
using IstPlatform.Modelling.Settings;

namespace IstPlatform.Server.Tests.Toy;

/// <summary>Its studies are JSON, which <see cref="ToyReader"/> resolves by itself.</summary>
internal class ToyModel : Model
{
    public override string Name => "toy";

    public override IReadOnlyList<Quantity> Quantities => [];

    public override string TunedStatistic => "final_depletion";

    public override (double Low, double High)? RangeToTune(string control) => control == "percentile" ? (0.3, 0.7) : null;

    public override ResolvedTrial ReadTrial(
        Setting settings, IReadOnlyList<(string Name, Setting Settings)> variants, StudyContext context) =>
        throw new NotSupportedException("A toy study has no YAML.");
}
