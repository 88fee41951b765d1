using IstPlatform.Modelling;
using IstPlatform.Modelling.Settings;
using static IstPlatform.Modelling.Settings.Declare;

namespace IstPlatform.Studies.Tests.Schema;

/// <summary>A model that is only its settings.</summary>
internal sealed class PondModel : Model
{
    public override string Name => "pond";

    public override IReadOnlyList<Quantity> Quantities => [];

    public override IReadOnlyList<Declaration> TrialSettings { get; } =
    [
        Number("growth", "The stock grows this fast.", Allowed.Share, 0.25, "per year"),
        List(Whole("ages", "These ages are counted.", 0, 9).Within("at most the oldest"), [1, 2]),
        ByName("NET", Map("nets", "A net takes fish.",
            Form("seine", "It is hauled.", Number("mesh", "Its mesh is this wide.", Allowed.Positive, 2, "cm")),
            Form("gill", "It is set.", Number("mesh", "Its mesh is this wide.", Allowed.Positive, 7, "cm")))).Otherwise("none"),
    ];

    public override IReadOnlyList<Declaration> VariantSettings { get; } = [Choice("rule", "It sets the catch.", ["open", "shut"])];

    public static SmallStudy Study(string settings) => new SmallStudy(new Dictionary<string, byte[]>()).With(
        StudyFiles.Manifest, $"name: p\nmodel: pond\nsettings: {{{settings}}}\ntrials: {{T: {{}}}}\nvariants: {{V: {{rule: open}}}}\n");

    public override ResolvedTrial ReadTrial(
        Setting settings, IReadOnlyList<(string Name, Setting Settings)> variants, StudyContext context) =>
        throw new NotSupportedException("It computes nothing.");
}
