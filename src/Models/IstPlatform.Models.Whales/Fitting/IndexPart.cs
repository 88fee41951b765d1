using IstPlatform.Modelling.Results;
using IstPlatform.Models.Whales.Biology;
using IstPlatform.Models.Whales.Dynamics;
using IstPlatform.Numerics;
using IstPlatform.Numerics.Differentiation;
using IstPlatform.Numerics.Optimisation;

namespace IstPlatform.Models.Whales.Fitting;

/// <summary>One series of a relative index, such as catch per unit of effort.</summary>
/// <param name="Years">In order.</param>
/// <param name="Cvs">Null where the series has one σ, which is estimated.</param>
public sealed record IndexSeries(string Name, Tally Counted, int[] Years, double[] Values, double[]? Cvs);

/// <summary>
/// Relative indices I, each in proportion to a number N of the model. The catchability q of a series has its best value:
/// <code>
///   ln q = Σ w ln(I / N) / Σ w, w = 1/σ²        r = ln(I / (q N))        target = I exp(σ ε - σ²/2)
///   with CVs: objective = Σ r² / (2 σ²)         without: σ² = the mean of r², and objective = Σ (ln σ + 1/2)
/// </code>
/// </summary>
/// <remarks>The form without CVs is that of the IWC's program for the North Atlantic fin whale trials.</remarks>
/// <param name="AdditionalCv">For the series that have CVs: see <see cref="LognormalError"/>.</param>
public sealed record IndexPart(IndexSeries[] Series, Coefficient? AdditionalCv) : LikelihoodPart
{
    private const double Least = 1e-9;

    internal override string Name => "index";

    internal override IEnumerable<Selectivity> Selectivities => Series.Select(series => series.Counted.Selectivity);

    internal override IEnumerable<string> ErrorParameters => AdditionalCv?.Parameter is { } name ? [name] : [];

    internal override bool NeedsActualFit => ErrorParameters.Any() || Series.Any(series => series.Cvs is null);

    internal override double[] ActualTargets() => [.. Series.SelectMany(series => series.Values)];

    internal override double[] DrawTargets(long seed, int replicate, Func<string, Real> actual) =>
    [
        .. Series.SelectMany(series => series.Values.Select((value, i) => value * LognormalError.Draw(
            (series.Cvs is null ? actual(SdOf(series)) : LognormalError.Sd(series.Cvs[i], AdditionalCv, actual)).Value,
            new RandomStream(seed, "index target", replicate, series.Name).Normal(series.Years[i])))),
    ];

    internal override Observer<T> Observe<T>(History<T> history, double[] targets)
    {
        var counts = Array.ConvertAll(Series, series => series.Counted.In(history));
        var numbers = Array.ConvertAll(Series, _ => history.Workspace.EmptyList<T>());
        var estimates = new List<NamedValue>();
        return new Observer<T>(EachYear, Finish) { Estimates = () => estimates };

        void EachYear()
        {
            for (var s = 0; s < Series.Length; s++)
            {
                if (numbers[s].Count < Series[s].Years.Length && Series[s].Years[numbers[s].Count] == history.Year)
                {
                    numbers[s].Add(counts[s]().AtLeast(Least));
                }
            }
        }

        void Finish(List<Term<T>> terms, List<Residual>? residuals)
        {
            for (int s = 0, first = 0; s < Series.Length; first += Series[s++].Years.Length)
            {
                Fit(Series[s], targets[first..(first + Series[s].Years.Length)], numbers[s], terms, residuals);
            }
        }

        void Fit(IndexSeries series, double[] index, List<T> counted, List<Term<T>> terms, List<Residual>? residuals)
        {
            T[] logs = [.. index.Select((value, i) => (value / counted[i]).Log())];
            T[] sds =
                [.. logs.Select((_, i) => series.Cvs is null ? 1 : LognormalError.Sd(series.Cvs[i], AdditionalCv, history.Parameter))];
            T sum = default, weight = default;
            for (var i = 0; i < logs.Length; i++)
            {
                sum += logs[i] / (sds[i] * sds[i]);
                weight += 1 / (sds[i] * sds[i]);
            }

            var logQ = sum / weight;
            T[] misses = [.. logs.Select((log, i) => (log - logQ) / sds[i])];
            var variance = series.Cvs is null ? Math.Max(Least, misses.Sum(miss => miss.Value * miss.Value) / misses.Length) : 1;
            var (q, logSd) = (PortableMath.Exp(logQ.Value), 0.5 * PortableMath.Log(variance));
            estimates.Add(new NamedValue("catchability_" + series.Name, q));
            estimates.AddRange(series.Cvs is null ? [new NamedValue(SdOf(series), Math.Sqrt(variance))] : []);
            foreach (var (i, miss) in misses.Index())
            {
                // The objective is stationary in an estimated σ, so its slope is that with σ held.
                terms.Add(new Term<T>(miss, logSd + (0.5 * miss.Value * miss.Value / variance), miss.Value / variance, 1 / variance));
                LognormalError.AddCost(terms, series.Cvs?[i] ?? 1, series.Cvs is null ? null : AdditionalCv, sds[i]);
                residuals?.Add(new Residual(Name, series.Name, series.Years[i], series.Values[i], index[i], q * counted[i].Value,
                    miss.Value / Math.Sqrt(variance)));
            }
        }
    }

    private static string SdOf(IndexSeries series) => "index_sd_" + series.Name;
}
