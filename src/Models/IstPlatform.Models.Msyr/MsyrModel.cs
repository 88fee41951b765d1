using IstPlatform.Modelling;
using IstPlatform.Modelling.Presenting;
using IstPlatform.Modelling.Results;
using IstPlatform.Modelling.Settings;
using IstPlatform.Models.Msyr.Assessing;
using IstPlatform.Models.Msyr.Reading;

namespace IstPlatform.Models.Msyr;

/// <summary>Resolves a trial of MSYR estimation. docs/msyr-model.md lists its settings.</summary>
public sealed class MsyrModel : Model
{
    public override string Name => "msyr";

    public override IReadOnlyList<Declaration> TrialSettings => MsyrSettings.Trial;

    public override IReadOnlyList<Declaration> VariantSettings => MsyrSettings.Variant;

    public override IReadOnlyList<Quantity> Quantities => MsyrPresentation.Quantities;

    public override Presentation Presentation => MsyrPresentation.Declared;

    public override ResolvedTrial ReadTrial(Setting settings, IReadOnlyList<(string Name, Setting Settings)> variants, StudyContext context)
    {
        var conditioning = ReadTruth(settings, context.Seed);
        var selection = new Selection(conditioning, context.Replicates, context.Replicates);
        var (years, cv) = (settings["years"]["monitoring"].Whole(), settings["surveys"]["cv"].Number());
        var hasCatches = conditioning.Exploitation is not null;
        var free = ReadAssessment(settings["assessment"], hasCatches);
        double[] criticalValues =
            [.. settings["assessment"]["critical_values"].Items().Select(item => item.Number()).Distinct().OrderDescending()];
        WarnOfRanges(settings["assessment"], free, conditioning, context);

        var runs = new List<TrialRun>();
        foreach (var (name, variant) in variants)
        {
            // Without the catches nothing leads from K to the depleted stock, so method 1 has neither the fit from K nor the test.
            var isFree = variant["x0"].Choice() == "free";
            if (isFree || hasCatches)
            {
                var assessment = isFree ? free : free with { InitialShare = null };
                var isTested = isFree && hasCatches && cv > 0;
                var estimation = new MsyrEstimation(conditioning, years, cv > 0 ? cv : null, assessment, isTested ? criticalValues : []);
                runs.Add(new TrialRun(name, new Summary(estimation, selection), null, []));
            }
        }

        settings["depletion"]["method"].Check(runs.Count > 0 || variants.Count == 0, () => "method 1 needs a variant with x0: free");
        return new ResolvedTrial(selection, runs);
    }

    /// <summary>An estimate that cannot reach the truth says more of its bounds than of the surveys.</summary>
    private static void WarnOfRanges(Setting setting, Assessment assessment, BulkConditioning truth, StudyContext context)
    {
        var (rate, share) = (assessment.GrowthRate, assessment.InitialShare!);
        Warn("r0", "MSYR", truth.Stock.MaximumSustainableYield().Msyr, assessment.Msyr(rate.Low), assessment.Msyr(rate.High));
        Warn("k", "K", 1, assessment.Capacity.Low, assessment.Capacity.High);
        Warn("x0_over_k", "x0/K", truth.Exploitation is null ? truth.Depletion : 1, share.Low, share.High);

        void Warn(string key, string name, double value, double low, double high)
        {
            if (context.Faults.Added == 0 && (value < low || value > high))
            {
                var cause = FormattableString.Invariant($"the true {name}, {value:G3}, is outside what it allows, {low:G3} to {high:G3}");
                setting[key].Warn(WarningKinds.OutOfRange, cause, context.Trial);
            }
        }
    }

    private static BulkConditioning ReadTruth(Setting settings, long seed)
    {
        var (stock, depletion) = (settings["stock"], settings["depletion"]);
        var growth = new BulkStock(stock["r_max"].Number(), stock["z"].Number(), stock["habitat_quality"].Number());
        var exploitation = new Exploitation(depletion["discard"].Choice<DiscardRule>(), depletion["max_discards"].Whole());
        return new BulkConditioning(
            seed, growth, ReadVariability(settings["environment"]), settings["years"]["exploitation"].Whole(),
            depletion["level"].Number(), depletion["method"].Whole() == 2 ? exploitation : null);
    }

    private static Variability? ReadVariability(Setting environment)
    {
        var (sigma, rho, form) = (environment["sigma"].Number(), environment["rho"].Number(), environment["form"].Choice<NoiseForm>());
        return sigma == 0 ? null : new Variability(sigma, rho, form);
    }

    private static Assessment ReadAssessment(Setting assessment, bool hasCatches)
    {
        var share = ReadRange(assessment["x0_over_k"]);
        assessment["x0_over_k"].Check(
            !hasCatches || share is { Low: <= 1, High: >= 1 }, () => "under method 2 it must include 1, so that x0 = K can be tested");
        return new Assessment(assessment["z"].Number(), ReadRange(assessment["r0"]), ReadRange(assessment["k"]), share);
    }

    /// <summary>After a fault it is the default range.</summary>
    private static SearchRange ReadRange(Setting setting)
    {
        var range = new SearchRange(setting["min"].Number(), setting["max"].Number(), setting["points"].Whole());
        return setting.Check(range.Low < range.High, () => "min must be below max") ? range : ReadRange(setting.With(new NullNode(0)));
    }
}
