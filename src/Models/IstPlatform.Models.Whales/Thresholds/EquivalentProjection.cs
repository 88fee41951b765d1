using System.Runtime.CompilerServices;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;
using IstPlatform.Models.Whales.Biology;
using IstPlatform.Models.Whales.Dynamics;
using IstPlatform.Models.Whales.Fitting;
using IstPlatform.Models.Whales.Projecting;
using IstPlatform.Numerics;
using IstPlatform.Numerics.Differentiation;
using IstPlatform.Numerics.Optimisation;

namespace IstPlatform.Models.Whales.Thresholds;

/// <summary>
/// The equivalent single-stock trial of one stock: each replicate starts from the depletion that the stock has in the same replicate
/// of its parent trial. Its results are given under the stock's name.
/// </summary>
/// <param name="Population">With one stock, whose pristine size is solved for.</param>
[ComputationKind("whale.equivalent", WhaleProjection.Version)]
public sealed record EquivalentProjection(
    WhaleConditioning Parent, string Stock, Population Population, Future Future, Management Management)
    : Projection
{
    /// <summary>Past catches leave a stock strictly between 0 and 1, so the parent's depletion is at least this.</summary>
    private const double LowestStart = 0.001;

    private static readonly ConditionalWeakTable<EquivalentProjection, Scenario> Scenarios = [];

    /// <summary>A parent that is less depleted starts from here.</summary>
    public double HighestStart { get; init; } = 0.9999;

    /// <summary>True where each replicate takes the MSYR that its parent has drawn.</summary>
    public bool? FollowsMsyr { get; init; }

    public override IEnumerable<Dependency> Needs(IReadOnlyList<int> replicates) => [new Dependency(Parent, replicates)];

    public override async ValueTask<Projected> ProjectAsync(int replicate, IOutputs upstream, ICollection<Detail>? detail = null) =>
        (await SimulateAsync([replicate], upstream, withSeries: false, detail))[0].Projected;

    public override async ValueTask<Traced> TraceAsync(int replicate, IOutputs upstream) =>
        (await SimulateAsync([replicate], upstream, withSeries: true, null))[0];

    public override int MostSideBySide() => FollowsMsyr is true ? 1 : Scenario.MostSideBySide(Population, Future, Management);

    public override ValueTask<Traced[]> ProjectSideBySideAsync(IReadOnlyList<int> replicates, IOutputs upstream, bool withSeries) =>
        SimulateAsync(replicates, upstream, withSeries, null);

    private async ValueTask<Traced[]> SimulateAsync(
        IReadOnlyList<int> numbers, IOutputs upstream, bool withSeries, ICollection<Detail>? detail)
    {
        Start[] starts = [.. numbers.Select(number => StartOf(number, upstream.Get(Parent, number)))];
        var usable = Array.FindAll(starts, start => start.Failure is null);
        var outcomes = usable.Length == 0 ? [] : await Simulation.RunAsync(
            usable[0].Scenario!, Array.ConvertAll(usable, start => new Replicate(start.Number, _ => start.Size) { Detail = detail }));
        var next = 0;
        return Array.ConvertAll(starts, start =>
            start.Failure is null ? Named(outcomes[next++], withSeries) : new(new Projected { Failure = start.Failure }, []));
    }

    private Traced Named(Outcome outcome, bool withSeries)
    {
        var projected = outcome.ToProjected(trajectories: false);
        Measure[] named = [.. projected.Measures.Select(each => each.Scope == Measure.Total ? each : each with { Scope = Stock })];
        return new(projected with { Measures = named },
            withSeries && projected.Failure is null ? [.. WhaleSeries.Of(outcome).Select(each => each with { Scope = Stock })] : []);
    }

    private Start StartOf(int replicate, Fit fit)
    {
        if (fit.Failure is not null)
        {
            return new Start(replicate, fit.Failure);
        }

        var life = FollowsMsyr is true
            ? Population.Life with { Msyr = fit.Derived.First(each => each.Name == WhaleConditioning.TrueMsyr).Value }
            : null;
        if (life is not null && Productivity.Solve(life, life.Msyr) is null)
        {
            return new Start(replicate, "the equivalent trial cannot have its parent's MSYR");
        }

        var scenario = life is null
            ? Scenarios.GetValue(this, key => new Scenario(key.Parent.Seed, key.Population, key.Future, key.Management))
            : new Scenario(Parent.Seed, Population with { Life = life }, Future, Management);
        var depletion =
            Math.Clamp(fit.Derived.First(each => each.Name == WhaleConditioning.DepletionOf(Stock)).Value, LowestStart, HighestStart);
        return PristineSize(scenario, replicate, depletion) is { } size
            ? new Start(replicate, null, scenario, size)
            : new Start(replicate, "no pristine size gives the parent stock's depletion");
    }

    /// <summary>
    /// The loss 1 - D is nearly proportional to 1/K, so the root is sought in their logarithms, where it is nearly linear.
    /// </summary>
    private static double? PristineSize(Scenario scenario, int replicate, double depletion)
    {
        var draws = MixingDraws.Of(scenario.Population, scenario.Seed, replicate, scenario.Population.PastYears);
        var workspace = new Workspace();
        double Miss(double logSize)
        {
            var history = new History<Real>(scenario.Layout, _ => PortableMath.Exp(logSize), draws, workspace);
            history.Run();
            return PortableMath.Log((1 - history.Stocks.Depletion(0).Value) / (1 - depletion));
        }

        var scale = PortableMath.Log(scenario.Population.PastCatch / (1 - depletion));
        return Root.Between(Miss, scale - 2.5, scale + 0.5, 1e-8) is { } found ? PortableMath.Exp(found) : null;
    }

    /// <summary>One replicate's scenario and pristine size, or why it has none.</summary>
    private sealed record Start(int Number, string? Failure, Scenario? Scenario = null, double Size = 0);
}
