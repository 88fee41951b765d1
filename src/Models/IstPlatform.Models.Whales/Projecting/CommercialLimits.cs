using System.Globalization;
using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Outside;
using IstPlatform.Modelling.Results;
using IstPlatform.Models.Whales.Fitting;

namespace IstPlatform.Models.Whales.Projecting;

/// <summary>
/// The commercial limits that a procedure sets in each replicate of a baseline trial. The same replicate of other trials takes them as
/// fixed beforehand. They are its measures, by year and then area.
/// </summary>
[ComputationKind("whale.commercial_limits", WhaleProjection.Version)]
public sealed record CommercialLimits(WhaleConditioning Conditioning, Future Future, Management Management) : Projection
{
    public override IEnumerable<Dependency> Needs(IReadOnlyList<int> replicates) =>
        [new Dependency(Conditioning, replicates), .. Future.Needs];

    public override async ValueTask<Projected> ProjectAsync(int replicate, IOutputs upstream, ICollection<Detail>? detail = null) =>
        (await SimulateAsync([replicate], upstream, detail))[0];

    public override int MostSideBySide() => Scenario.MostSideBySide(Conditioning.Population, Future, Management);

    public override async ValueTask<Traced[]> ProjectSideBySideAsync(IReadOnlyList<int> replicates, IOutputs upstream, bool withSeries) =>
        Array.ConvertAll(await SimulateAsync(replicates, upstream, null), projected => new Traced(projected, []));

    private async ValueTask<Projected[]> SimulateAsync(IReadOnlyList<int> numbers, IOutputs upstream, ICollection<Detail>? detail)
    {
        string? FailureOf(int number) => upstream.Get(Conditioning, number).Failure ?? Future.Failure(upstream);
        Replicate[] usable = [.. numbers.Where(number => FailureOf(number) is null).Select(number =>
            Replicate.Of(number, upstream.Get(Conditioning, number)) with
            {
                Dialogue = new ProcedureDialogue(upstream, this, number, Conditioning.Seed), Detail = detail,
            })];
        var outcomes = usable.Length == 0 ? [] : await Simulation.RunAsync(
            Scenario.Of(this, Conditioning, Future, Management, upstream.Get(Conditioning, usable[0].Number), upstream), usable);
        var next = 0;
        return [.. numbers.Select(number => FailureOf(number) is { } cause ? Failed(cause) : LimitsOf(outcomes[next++]))];
    }

    private static Projected LimitsOf(Outcome outcome) => outcome.Failure is { } failure ? Failed(failure) : new Projected
    {
        Measures = [.. Enumerable.Range(0, outcome.Scenario.Future.Years).SelectMany(t => outcome.Population.Areas.Select((area, k) =>
            new Measure((outcome.Population.ManagementYear + t).ToString(CultureInfo.InvariantCulture), area.Name, outcome.Limits[k][t])))],
    };

    private static Projected Failed(string cause) => new() { Failure = $"in the trial that fixes the commercial limits, {cause}" };
}
