using System.Globalization;
using IstPlatform.Modelling.Results;
using IstPlatform.Models.Whales.Dynamics;
using IstPlatform.Numerics;
using IstPlatform.Numerics.Differentiation;
using IstPlatform.Numerics.Optimisation;

namespace IstPlatform.Models.Whales.Fitting;

/// <summary>The aged animals of one sex in one year's catch in a sub-area.</summary>
/// <param name="Shares">By age, from 0 to the plus group. They sum to 1.</param>
/// <param name="Name">Its sub-area and sex in words. It names its random numbers.</param>
public sealed record AgeSample(string Name, int Year, int SubArea, Sex Sex, double[] Shares);

/// <summary>
/// Catch at age. o is the observed share of an age in a sample, and p the share in the model's catch. Over the cells with o > 0,
/// <code>  e = ln(o / p)        σ² = Σ o e² / n        objective = Σ (ln(σ² / o) + o e² / σ²) / 2</code>
/// A replicate multiplies each o by exp(ε √(σ² / o)), with the σ of the fit to the actual data, and scales the shares to sum to 1.
/// </summary>
/// <remarks>As in the IWC's program for the North Atlantic fin whale trials.</remarks>
/// <param name="Label">Names its σ among a fit's derived quantities.</param>
/// <param name="Samples">In order of year.</param>
/// <param name="Cells">n. Only the number of cells with o > 0 makes σ² the value that minimises the objective.</param>
public sealed record CatchAtAgePart(string Label, AgeSample[] Samples, int Cells) : LikelihoodPart
{
    /// <summary>Keeps e finite for an age that the model does not catch.</summary>
    private const double Least = 1e-10;

    internal override string Name => "catch_at_age";

    internal override bool NeedsEveryAge => true;

    internal override bool NeedsActualFit => true;

    private string Sigma => "catch_at_age_sigma_" + Label;

    internal override double[] ActualTargets() => [.. Samples.SelectMany(sample => sample.Shares)];

    internal override double[] DrawTargets(long seed, int replicate, Func<string, Real> actual)
    {
        var sigma = actual(Sigma).Value;
        return [.. Samples.SelectMany(sample =>
        {
            var stream = new RandomStream(seed, "age target", replicate, sample.Name);
            double[] drawn = [.. sample.Shares.Select((o, age) =>
                o > 0 ? o * PortableMath.Exp(Math.Clamp(sigma / Math.Sqrt(o) * stream.Normal(sample.Year, age), -100, 100)) : 0)];
            var sum = drawn.Sum();
            return drawn.Select(share => share / sum);
        })];
    }

    internal override Observer<T> Observe<T>(History<T> history, double[] targets)
    {
        var (ages, next, variance) = (history.Layout.Ages, 0, 0.0);
        var fitted = history.Workspace.Zeros<T>(targets.Length);
        return new Observer<T>(EachYear, Finish) { Estimates = () => [new NamedValue(Sigma, Math.Sqrt(variance))] };

        void EachYear()
        {
            for (; next < Samples.Length && Samples[next].Year == history.Year; next++)
            {
                var byAge = fitted.AsSpan(next * ages, ages);
                history.AddCatchAtAge(Samples[next].SubArea, (int)Samples[next].Sex, byAge);
                T all = default;
                foreach (var caught in byAge)
                {
                    all += caught;
                }

                var scale = 1 / all.AtLeast(Least);
                foreach (ref var caught in byAge)
                {
                    caught = (scale * caught).AtLeast(Least);
                }
            }
        }

        void Finish(List<Term<T>> terms, List<Residual>? residuals)
        {
            var (first, squares) = (terms.Count, 0.0);
            for (var cell = 0; cell < targets.Length; cell++)
            {
                if (targets[cell] > 0)
                {
                    var miss = Math.Sqrt(targets[cell]) * (1 / targets[cell] * fitted[cell]).Log();
                    squares += miss.Value * miss.Value;
                    terms.Add(new Term<T>(miss, -0.5 * PortableMath.Log(targets[cell]), 0, 0));
                }
            }

            // With m cells, the objective is (m/2) ln σ² and a constant, so its slope in √o e is (m/n) √o e / σ².
            variance = Math.Max(Least, squares / Cells);
            var (logSd, precision) = (0.5 * PortableMath.Log(variance), (double)(terms.Count - first) / Cells / variance);
            for (var i = first; i < terms.Count; i++)
            {
                var (miss, constant, _, _) = terms[i];
                terms[i] = new Term<T>(miss, constant + logSd + (0.5 * miss.Value * miss.Value / variance),
                    precision * miss.Value, precision);
            }

            residuals?.AddRange(Pooled(targets, Array.ConvertAll(fitted, each => each.Value), variance));
        }
    }

    /// <summary>A residual for each sub-area, sex and age: the mean share over the years, and Σ √o e / (σ √cells).</summary>
    private IEnumerable<Residual> Pooled(double[] targets, double[] fitted, double variance)
    {
        var ages = Samples[0].Shares.Length;
        foreach (var series in Samples.Index().GroupBy(each => (each.Item.SubArea, each.Item.Sex)).OrderBy(each => each.Key))
        {
            for (var age = 0; age < ages; age++)
            {
                int[] cells = [.. series.Select(each => (each.Index * ages) + age)];
                double[] misses = [.. cells.Where(cell => targets[cell] > 0)
                    .Select(cell => Math.Sqrt(targets[cell] / variance) * PortableMath.Log(targets[cell] / fitted[cell]))];
                var scope = string.Create(CultureInfo.InvariantCulture, $"{series.First().Item.Name} aged {age}");
                if (misses.Length > 0)
                {
                    yield return new Residual(Name, scope, null, series.Sum(each => each.Item.Shares[age]) / cells.Length,
                        cells.Sum(cell => targets[cell]) / cells.Length, cells.Sum(cell => fitted[cell]) / cells.Length,
                        misses.Sum() / Math.Sqrt(misses.Length));
                }
            }
        }
    }
}
