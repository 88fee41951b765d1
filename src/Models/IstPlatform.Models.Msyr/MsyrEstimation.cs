using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;
using IstPlatform.Models.Msyr.Assessing;
using IstPlatform.Numerics;
using static System.FormattableString;
using static IstPlatform.Models.Msyr.MsyrQuantities;

namespace IstPlatform.Models.Msyr;

/// <summary>Protects and surveys each replicate's stock, and estimates its MSYR from the surveys and the catches.</summary>
/// <param name="SurveyYears">T1.</param>
/// <param name="SurveyCv">Null where surveys have no error.</param>
/// <param name="CriticalValues">For the test of x0 = K, in falling order. Empty where there is no test.</param>
[ComputationKind("msyr.estimation", 1)]
public sealed record MsyrEstimation(
    BulkConditioning Conditioning, int SurveyYears, double? SurveyCv, Assessment Assessment, double[] CriticalValues) : Projection
{
    private int FirstSurveyYear => Conditioning.ProtectionYear + 1;

    public override IEnumerable<Dependency> Needs(IReadOnlyList<int> replicates) => [new Dependency(Conditioning, replicates)];

    public override ValueTask<Projected> ProjectAsync(int replicate, IOutputs upstream, ICollection<Detail>? detail = null)
    {
        var fit = upstream.Get(Conditioning, replicate);
        return new(fit.Failure is null ? Project(replicate, fit, detail) : new Projected { Failure = fit.Failure });
    }

    /// <summary>What the assessment is given: the catches, and the surveys with their error.</summary>
    public AssessmentData Observe(int replicate, TrueHistory truth)
    {
        var random = new RandomStream(Conditioning.Seed, "survey error", replicate, "");
        return new(truth.Catches, SurveyError.LogEstimates(truth.MonitoredLogSizes, SurveyCv, random, FirstSurveyYear));
    }

    private Projected Project(int replicate, Fit fit, ICollection<Detail>? detail)
    {
        var truth = Conditioning.History(replicate, fit, SurveyYears);
        var data = Observe(replicate, truth);
        var (best, fromCapacity) = Assessment.Fit(data);
        (string Name, double[] Logs)[] series =
            [(TrueSize, truth.MonitoredLogSizes), (ObservedSize, data.LogEstimates), (FittedSize, Assessment.FittedLogSizes(data, best))];
        if (detail is not null)
        {
            var catches = truth.Catches.Select((taken, year) => new Detail(year, Measure.Total, "catch", taken));
            var sizes = Enumerable.Range(0, SurveyYears).SelectMany(
                _ => series, (i, each) => new Detail(FirstSurveyYear + i, Measure.Total, each.Name, PortableMath.Exp(each.Logs[i])));
            catches.Concat(sizes).ToList().ForEach(detail.Add);
        }

        return new Projected
        {
            Measures = [.. Estimates(best, fit), .. Test(best, fromCapacity), .. Diagnostics(best)],
            Trajectories = [.. series.Select(each => new Trajectory(each.Name, Measure.Total, FirstSurveyYear, Sizes(each.Logs)))],
        };

        static float[] Sizes(double[] logs) => Array.ConvertAll(logs, log => (float)PortableMath.Exp(log));
    }

    private IEnumerable<Measure> Estimates(AssessmentFit best, Fit fit)
    {
        var (msyl, msyr) = Conditioning.Stock.MaximumSustainableYield();
        var estimate = Assessment.Msyr(best.GrowthRate);
        NamedValue[] values =
        [
            new(TrueMsyr, msyr),
            new(EstimatedMsyr, estimate),
            new(MsyrRatio, estimate / msyr),
            new(TrueMsyl, msyl),
            .. fit.Parameters,
            .. fit.Derived,
            new(GrowthRate, best.GrowthRate),
            new(Capacity, best.DeterminesCapacity ? best.Capacity : double.NaN),
            new(InitialSize, best.Capacity * best.InitialShare),
            new(InitialShare, best.DeterminesCapacity ? best.InitialShare : double.NaN),
            new(GoodnessOfFit, Weighted(best.SumOfSquares)),
            .. SurveyCv is null ? [new(SumOfSquares, best.SumOfSquares)] : Array.Empty<NamedValue>(),
        ];
        return values.Select(each => new Measure(each.Name, Measure.Total, each.Value));
    }

    /// <summary>Δ = Q(x0 = K) - Q(x0 free). The test is one-sided: it rejects only where the fitted x0 is below K.</summary>
    private IEnumerable<Measure> Test(AssessmentFit best, AssessmentFit? fromCapacity)
    {
        if (CriticalValues.Length == 0 || fromCapacity is null)
        {
            return [];
        }

        var delta = Weighted(Math.Max(0, fromCapacity.SumOfSquares - best.SumOfSquares));
        var rejections = CriticalValues.Select(value => Tally(Rejected, Invariant($"{value}"), best.InitialShare < 1 && delta > value));
        return [new(Improvement, Measure.Total, delta), .. rejections];
    }

    private IEnumerable<Measure> Diagnostics(AssessmentFit best)
    {
        yield return Tally(OnBound, Measure.Total, best.OnBound != Bounded.None);
        yield return Tally(OnBound, GrowthRate, best.OnBound.HasFlag(Bounded.GrowthRate));
        yield return Tally(OnBound, Capacity, best.OnBound.HasFlag(Bounded.Capacity));
        if (Assessment.InitialShare is not null)
        {
            yield return Tally(OnBound, InitialShare, best.OnBound.HasFlag(Bounded.InitialShare));
        }

        yield return Tally(SeveralMinima, Measure.Total, best.SeveralMinima);
    }

    /// <summary>Q = Σ (ln(y / x) / τ)², which has no value where surveys have no error.</summary>
    private double Weighted(double sumOfSquares) => SurveyCv is null ? double.NaN : sumOfSquares / SurveyError.Variance(SurveyCv);

    private static Measure Tally(string statistic, string scope, bool happened) => new(statistic, scope, happened ? 1 : 0);
}
