using System.Buffers.Binary;
using IstPlatform.Modelling.Advice;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;

namespace IstPlatform.Server.Tests.Toy;

// A synthetic model of a pond, written outside the product, which shows that the platform knows no species.

[ComputationKind("toy-fit", 1)]
public sealed record PondFit(string Probe, long Seed, double Size, double PastCatch, int? Unfittable) : Conditioning
{
    /// <summary>The bounds of a fit. A study is taken to have set the lower one.</summary>
    public const double FewestFish = -1e6, MostFish = 1e6;

    /// <summary>Uniform on [0, 1), and named rather than drawn in sequence.</summary>
    public double Draw(string purpose, int replicate) =>
        (BinaryPrimitives.ReadUInt64BigEndian(Canonical.Hash($"{Seed}/{purpose}/{replicate}").ToBytes()) >> 11) / (double)(1UL << 53);

    public override Fit Condition(int replicate, IOutputs upstream)
    {
        Toy.Probe.Named(Probe).Fitting(replicate);
        var fish = Math.Clamp((Size * (1 + (0.01 * Draw("size", replicate)))) - PastCatch, FewestFish, MostFish);
        return replicate == Unfittable
            ? new Fit { Failure = "no convergence" }
            : new Fit
            {
                Parameters = [new("fish", fish)],
                OnBound = fish is FewestFish or MostFish ? ["fish"] : [],
                Objective = Draw("fit", replicate),
            };
    }
}

/// <summary>final_depletion = 1 - percentile + noise * (u - 1/2), and catch = percentile * fish.</summary>
[ComputationKind("toy-projection", 1)]
public sealed record PondHarvest(PondFit Pond, double Percentile, double Noise) : Projection
{
    public override IEnumerable<Dependency> Needs(IReadOnlyList<int> replicates) => [new Dependency(Pond, replicates)];

    public override async ValueTask<Projected> ProjectAsync(int replicate, IOutputs upstream, ICollection<Detail>? detail = null)
    {
        await Probe.Named(Pond.Probe).ProjectingAsync(this, replicate);
        var fit = upstream.Get(Pond, replicate);
        var depletion = 1 - Percentile + (Noise * (Pond.Draw("future", replicate) - 0.5));
        detail?.Add(new Detail(2000, "pond", "depletion", depletion));
        return fit.Failure is not null ? new Projected { Failure = fit.Failure } : new Projected
        {
            Measures = [new("final_depletion", "pond", depletion), new("catch", Measure.Total, Percentile * fit.Parameters[0].Value)],
            Trajectories = [new("depletion", "pond", 2000, [1, (float)depletion])],
            Notices = depletion <= 0 ? [new("died out", "pond", 2001)] : [],
        };
    }

    public override int MostSideBySide() => Probe.Named(Pond.Probe).SideBySide;

    public override IReadOnlyList<NamedValue> Controls() => Percentile > 0 ? [new("percentile", Percentile)] : [];

    public override Projection? WithControl(string control, double value) => value is > 0 and < 1 ? this with { Percentile = value } : null;
}

/// <summary>Acceptable at or above the threshold run's lower 5% point, borderline within 0.1 of it.</summary>
[ComputationKind("toy-verdict", 1)]
public sealed record PondVerdict(Summary Run, Summary Threshold) : Step<Verdict>
{
    public override IEnumerable<Dependency> Needs(IOutputs known) => [new Dependency(Run), new Dependency(Threshold)];

    public override Verdict Compute(IOutputs upstream)
    {
        var (value, threshold) = (upstream.Get(Run).Statistics[0].P05.Value, upstream.Get(Threshold).Statistics[0].P05.Value);
        var grade = value >= threshold ? Grade.Acceptable : value >= threshold - 0.1 ? Grade.Borderline : Grade.Unacceptable;
        return new Verdict(grade, true, value - threshold, value - threshold + 0.1, 0,
            [new("pond", "final_depletion", value, threshold - 0.1, threshold, grade)]);
    }
}

[ComputationKind("toy-limits", 1)]
public sealed record PondLimits(double Percentile, double PastCatch, int Year) : Step<CatchLimits>
{
    public override IEnumerable<Dependency> Needs(IOutputs known) => [];

    public override CatchLimits Compute(IOutputs upstream) => new(
        [new("pond", Year, Percentile * (100 - PastCatch)), new("pond", Year + 1, 0)], [new(Year, "pond", "phase-out", 0, "unverified")]);
}
