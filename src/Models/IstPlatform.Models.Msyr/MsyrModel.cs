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
    /// <summary>The z that puts MSYL at 0.6 K in a perfect habitat.</summary>
    private const double UsualExponent = 2.39;

    private static readonly Allowed Exponent = Allowed.Between(0.1, 10);
    private static readonly Allowed SurveyCv = new("0, or a CV from 0.001 to 10", value => value == 0 || Allowed.Cv.Holds(value), 0.2);

    private enum Start
    {
        Capacity,
        Free,
    }

    public override string Name => "msyr";

    public override IReadOnlyList<Quantity> Quantities => MsyrPresentation.Quantities;

    public override Presentation Presentation => MsyrPresentation.Declared;

    public override ResolvedTrial ReadTrial(Setting settings, IReadOnlyList<(string Name, Setting Settings)> variants, StudyContext context)
    {
        var conditioning = ReadTruth(settings, context.Seed);
        var selection = new Selection(conditioning, context.Replicates, context.Replicates);
        var (years, cv) = (settings["years"]["monitoring"].Whole(3, 500, 30), settings["surveys"]["cv"].Number(SurveyCv));
        var hasCatches = conditioning.Exploitation is not null;
        var free = ReadAssessment(settings["assessment"], hasCatches);
        var criticalValues = ReadCriticalValues(settings["assessment"]["critical_values"]);
        WarnOfRanges(settings["assessment"], free, conditioning, context);

        var runs = new List<TrialRun>();
        foreach (var (name, variant) in variants)
        {
            // Without the catches nothing leads from K to the depleted stock, so method 1 has neither the fit from K nor the test.
            var isFree = variant["x0"].Choice<Start>() == Start.Free;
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
        var growth = new BulkStock(
            stock["r_max"].Number(Allowed.Between(0.001, 1), 0.1),
            stock["z"].Number(Exponent, UsualExponent),
            stock["habitat_quality"].Number(Allowed.Between(0.001, 1)));
        var exploitation = new Exploitation(
            depletion["discard"].Choice<DiscardRule>(DiscardRule.AtEnd), depletion["max_discards"].Whole(0, 100_000, 1000));
        return new BulkConditioning(
            seed, growth, ReadVariability(settings["environment"]), settings["years"]["exploitation"].Whole(1, 500, 30),
            depletion["level"].Number(Allowed.Between(0.001, 1), 0.2), depletion["method"].Whole(1, 2, 2) == 2 ? exploitation : null);
    }

    private static Variability? ReadVariability(Setting environment)
    {
        var variability = new Variability(
            environment["sigma"].Number(Allowed.Between(0, 3), 0),
            environment["rho"].Number(Allowed.Between(-1, 1), 0),
            environment["form"].Choice<NoiseForm>(NoiseForm.Autoregressive));
        return variability.Sigma == 0 ? null : variability;
    }

    private static Assessment ReadAssessment(Setting assessment, bool hasCatches)
    {
        var share = ReadRange(assessment["x0_over_k"], Allowed.Between(1e-4, 10), new(0.01, 2, 12));
        assessment["x0_over_k"].Check(
            !hasCatches || share is { Low: <= 1, High: >= 1 }, () => "under method 2 it must include 1, so that x0 = K can be tested");
        return new Assessment(
            assessment["z"].Number(Exponent, UsualExponent),
            ReadRange(assessment["r0"], Allowed.Between(0, 1), new(0, 0.3, 12)),
            ReadRange(assessment["k"], Allowed.Between(1e-6, 1e6), new(0.01, 1000, 8)),
            share);
    }

    private static SearchRange ReadRange(Setting setting, Allowed allowed, SearchRange usual)
    {
        var range = new SearchRange(
            setting["min"].Number(allowed with { Example = usual.Low }, usual.Low),
            setting["max"].Number(allowed with { Example = usual.High }, usual.High),
            setting["points"].Whole(4, 64, usual.Points));
        return setting.Check(range.Low < range.High, () => "min must be below max") ? range : usual;
    }

    private static double[] ReadCriticalValues(Setting list) =>
        list.IsSet ? [.. list.Items().Select(item => item.Number(Allowed.Positive)).Distinct().OrderDescending()] : [3.84, 1.92];
}
