using IstPlatform.Modelling.Computations;
using IstPlatform.Modelling.Results;
using IstPlatform.Models.Whales.Dynamics;
using IstPlatform.Numerics.Differentiation;
using IstPlatform.Numerics.Optimisation;

namespace IstPlatform.Models.Whales.Mixing;

/// <summary>
/// How much each sub-area's number varies when the animals that are alive at the start of management are spread again and again, and how
/// far that is from some targets. A CV is the mean of those of many spans of years. A point holds the χ of the targets' sub-areas.
/// </summary>
internal sealed class RealisedVariation : IObjective
{
    /// <summary>The specification measures the variation over the years 50 to 100.</summary>
    private const int SpanYears = 51;
    private const int Spans = 40;
    private const double MissUnit = 0.1;
    private const double Step = 1e-6;

    private readonly Population population;
    private readonly double[] given;
    private readonly CvTarget[] targets;
    private readonly MixingDraws draws;
    private readonly History<Real> history;
    private readonly Exposure[] places;
    private (double[] Point, double[] Cvs, double[][] Moved)? latest;

    public RealisedVariation(Population population, Fit fit, double[] given, CvTarget[] targets)
    {
        (this.population, this.given, this.targets) = (population, given, targets);
        var layout = new Layout(population, []);
        draws = MixingDraws.Of(population, seed: 0, replicate: null, population.PastYears + (Spans * SpanYears));
        history = new History<Real>(layout, name => fit.Parameters.First(each => each.Name == name).Value, draws);
        places = [.. population.SubAreas.Select((name, k) => layout.Survey(new Area(name, layout.Only(k))))];
        history.Run();
    }

    /// <summary>By sub-area.</summary>
    public double[] Chi(double[] point) =>
        [.. given.Select((chi, k) => Array.FindIndex(targets, each => each.SubArea == k) is >= 0 and var i ? point[i] : chi)];

    /// <summary>By sub-area; 0 for one that is empty.</summary>
    public double[] Cvs(double[] point)
    {
        var varied = population with { Mixing = population.Mixing with { Variability = Chi(point) } };
        MixingDraws.Of(varied, seed: 0, replicate: 0, draws.Powers.Length).Powers.CopyTo(draws.Powers, 0);
        var (cvs, numbers) = (new double[places.Length], Array.ConvertAll(places, _ => new double[SpanYears]));
        for (var span = 0; span < Spans; span++)
        {
            Checkpoints.Reach();
            for (var t = 0; t < SpanYears; t++)
            {
                history.Stocks.Spread.BeginYear(population.PastYears + (span * SpanYears) + t);
                for (var k = 0; k < places.Length; k++)
                {
                    numbers[k][t] = history.Stocks.Present(places[k]).Value;
                }
            }

            for (var k = 0; k < places.Length; k++)
            {
                var mean = numbers[k].Sum() / SpanYears;
                cvs[k] += mean > 0 ? Math.Sqrt(numbers[k].Sum(each => (each - mean) * (each - mean)) / (SpanYears - 1)) / mean / Spans : 0;
            }
        }

        return cvs;
    }

    public void Evaluate(ReadOnlySpan<Real> point, List<Term<Real>> terms)
    {
        var cvs = Cvs(Array.ConvertAll(point.ToArray(), x => x.Value));
        terms.AddRange(targets.Select(each => Term.Square<Real>((cvs[each.SubArea] - each.Cv) / MissUnit)));
    }

    /// <summary>The powers are plain numbers in the model, so the slopes are forward differences.</summary>
    public void Evaluate(ReadOnlySpan<Dual> point, List<Term<Dual>> terms)
    {
        var at = Array.ConvertAll(point.ToArray(), x => x.Value);
        if (latest?.Point.SequenceEqual(at) != true)
        {
            latest = (at, Cvs(at), [.. at.Select((_, i) => Cvs([.. at.Select((x, j) => i == j ? x + Step : x)]))]);
        }

        var (_, cvs, moved) = latest.Value;
        foreach (var (k, target) in targets)
        {
            Dual miss = (cvs[k] - target) / MissUnit;
            for (var i = 0; i < at.Length; i++)
            {
                miss += point[i].Through(0, (moved[i][k] - cvs[k]) / Step / MissUnit);
            }

            terms.Add(Term.Square(miss));
        }
    }
}
