using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Monitoring;
using IstPlatform.Modelling.Outside;
using IstPlatform.Modelling.Results;
using IstPlatform.Modelling.Statistics;
using IstPlatform.Models.Whales.Fitting;
using IstPlatform.Models.Whales.Procedures.Rmp;
using IstPlatform.Models.Whales.Surveys;

namespace IstPlatform.Models.Whales.Projecting;

/// <summary>Projects each conditioned replicate of a population under one procedure.</summary>
[ComputationKind("whale.projection", Version)]
public sealed record WhaleProjection(WhaleConditioning Conditioning, Future Future, Management Management) : Projection
{
    /// <summary>The version of the simulation, plus that of the RMP, so that raising either recomputes.</summary>
    internal const int Version = 3 + RevisedManagementProcedure.Version;

    /// <summary>Commercial limits that are fixed beforehand, in place of the procedure's. Their areas and years are this run's.</summary>
    public CommercialLimits? FixedLimits { get; init; }

    public override IEnumerable<Dependency> Needs(IReadOnlyList<int> replicates) => FixedLimits is null
        ? [new Dependency(Conditioning, replicates), .. Future.Needs]
        : [new Dependency(Conditioning, replicates), new Dependency(FixedLimits, replicates), .. Future.Needs];

    public override async ValueTask<Projected> ProjectAsync(int replicate, IOutputs upstream, ICollection<Detail>? detail = null) =>
        (await SimulateAsync([replicate], upstream, withSeries: false, detail))[0].Projected;

    public override async ValueTask<Traced> TraceAsync(int replicate, IOutputs upstream) =>
        (await SimulateAsync([replicate], upstream, withSeries: true))[0];

    public override int MostSideBySide() => Scenario.MostSideBySide(Conditioning.Population, Future, Management);

    public override ValueTask<Traced[]> ProjectSideBySideAsync(IReadOnlyList<int> replicates, IOutputs upstream, bool withSeries) =>
        SimulateAsync(replicates, upstream, withSeries);

    /// <summary>Projects as far as the last of some real surveys, and simulates each with the trial's survey error.</summary>
    public override async ValueTask<double[]> ForeseeAsync(int replicate, IOutputs upstream, IReadOnlyList<RealObservation> observations)
    {
        var watch = new SurveyWatch(observations);
        await SimulateAsync([replicate], upstream, withSeries: false, watch: watch);
        return watch.Estimates;
    }

    public override SeriesOutline OutlineOfSeries() => WhaleSeries.Outline(Conditioning.Population, Future);

    public override IReadOnlyList<NamedValue> Controls() =>
        [.. Management.Subsistence?.Controls() ?? [], .. Management.Procedure.Controls()];

    public override (double Low, double High)? RangeToTune(string control) => Management.Procedure.RangeToTune(control);

    public override Projection? WithControl(string control, double value)
    {
        if (Management.Subsistence?.WithControl(control, value) is { } hunts)
        {
            return this with { Management = Management with { Subsistence = hunts } };
        }

        return Management.Procedure.WithControl(control, value) is { } changed
            ? this with { Management = Management with { Procedure = changed } }
            : null;
    }

    /// <param name="watch">Ends the projection early. It then has no statistics.</param>
    private async ValueTask<Traced[]> SimulateAsync(
        IReadOnlyList<int> numbers, IOutputs upstream, bool withSeries, ICollection<Detail>? detail = null, SurveyWatch? watch = null)
    {
        Projected? LimitsOf(int number) => FixedLimits is null ? null : upstream.Get(FixedLimits, number);
        string? FailureOf(int number) =>
            upstream.Get(Conditioning, number).Failure ?? Future.Failure(upstream) ?? LimitsOf(number)?.Failure;
        ProcedureDialogue Asking(int number, int future) => new(upstream, this, number, Conditioning.Seed, future);
        Replicate[] usable = [.. numbers.Where(number => FailureOf(number) is null).Select(number =>
            Replicate.Of(number, upstream.Get(Conditioning, number)) with
            {
                Dialogue = Asking(number, 0), FixedLimits = LimitsOf(number)?.Measures, Detail = detail,
            })];
        var traced = new Dictionary<int, Traced>();
        if (usable.Length > 0)
        {
            var scenario = Scenario.Of(this, Conditioning, Future, Management, upstream.Get(Conditioning, usable[0].Number), upstream);
            var outcomes = await Simulation.RunAsync(scenario, usable, watch);
            if (watch is not null)
            {
                return [];
            }

            var unstruck = scenario.Unstruck is null ? null : await UnstruckPath.OfAsync(this, scenario.Unstruck,
                Array.ConvertAll(usable, each => each with { Dialogue = Asking(each.Number, 1), Detail = null }), upstream);
            foreach (var (i, outcome) in outcomes.Index())
            {
                var projected = outcome.ToProjected(trajectories: true, unstruck?[i]);
                traced[usable[i].Number] = new(Future.Variability?.AddedTo(projected, outcome.Population, upstream) ?? projected,
                    withSeries && projected.Failure is null ? WhaleSeries.Of(outcome) : []);
            }
        }

        return [.. numbers.Select(number => traced.GetValueOrDefault(number) ?? new(new Projected { Failure = FailureOf(number) }, []))];
    }
}
