using System.Runtime.InteropServices;
using IstPlatform.Modelling.Results;
using IstPlatform.Models.Whales.Dynamics;
using IstPlatform.Numerics.Differentiation;
using IstPlatform.Numerics.Optimisation;

namespace IstPlatform.Models.Whales.Fitting;

/// <summary>The objective of one replicate, and the search for its minimum.</summary>
/// <param name="targets">The resampled data of each likelihood part.</param>
/// <param name="parameters">Stand in for the conditioning's own, with other starting values.</param>
internal sealed class ReplicateFit(WhaleConditioning conditioning, double[][] targets, MixingDraws draws, Parameter[]? parameters = null)
    : IWideObjective
{
    private readonly Parameter[] all = parameters ?? conditioning.Parameters;
    private readonly Layout layout = conditioning.Layout;
    private readonly Parameter[] free = [.. (parameters ?? conditioning.Parameters).Where(parameter => parameter.IsFree)];
    private readonly Dictionary<string, int> places =
        (parameters ?? conditioning.Parameters).Index().ToDictionary(each => each.Item.Name, each => each.Index);


    /// <param name="found">The minima that other starts have found. A search that joins one gives that fit.</param>
    public Fit Run(IReadOnlyList<Fit>? found = null)
    {
        Fit? joined = null;
        bool Joins(double objective, double fall) => (joined = SeveralStarts.Joined(found ?? [], objective, fall)) is not null;
        double[] lower = [.. free.Select(each => each.ToSearch(each.Min))], upper = [.. free.Select(each => each.ToSearch(each.Max))];
        var minimum = new BoundedGaussNewton(this, lower, upper) { EndsEarly = Joins }
            .Minimise([.. free.Select(each => each.ToSearch(each.Start))], conditioning.MostIterations);
        return joined ?? Describe([.. minimum.Point.Select(x => new Real(x))]) with
        {
            Failure = minimum.Converged ? null
                : minimum.Iterations == conditioning.MostIterations ? "the fit reached its limit of iterations without converging"
                : "the fit stalled without converging",
            OnBound = [.. free.Where((_, i) => minimum.Point[i] == lower[i] || minimum.Point[i] == upper[i]).Select(each => each.Name)],
            Objective = minimum.Value,
            Iterations = minimum.Iterations,
            ProjectedGradient = minimum.ProjectedGradient,
        };
    }

    public void Evaluate(ReadOnlySpan<Dual> point, List<Term<Dual>> terms) => AddTerms(point, terms);

    public void Evaluate(ReadOnlySpan<Real> point, List<Term<Real>> terms) => AddTerms(point, terms);

    public void AddTerms<T>(ReadOnlySpan<T> point, List<Term<T>> terms)
        where T : struct, IReal<T>
    {
        var history = Begin(point);
        var observers = Observe(history);
        history.Run(EachYear(observers));
        for (var part = 0; part < observers.Length; part++)
        {
            var (first, weight) = (terms.Count, conditioning.Parts[part].Weight);
            observers[part].Finish(terms, null);
            foreach (ref var term in CollectionsMarshal.AsSpan(terms)[first..])
            {
                term = term with { Value = weight * term.Value, Slope = weight * term.Slope, Curvature = weight * term.Curvature };
            }
        }
    }

    /// <summary>The parameters, the objective by part, the residuals and the past trajectories at a point.</summary>
    public Fit Describe(Real[] point)
    {
        var history = Begin<Real>(point);
        var observers = Observe(history);
        var past = new PastTrajectories(history, conditioning.Fractions ?? []);
        history.Run(EachYear(observers) + past.Record);
        var residuals = new List<Residual>();
        var parts = observers.Select((observer, i) =>
        {
            var terms = new List<Term<Real>>();
            observer.Finish(terms, residuals);
            return new NamedValue(conditioning.Parts[i].Name, conditioning.Parts[i].Weight * terms.Sum(term => term.Value));
        }).ToList();
        return new Fit
        {
            Parameters = [.. all.Select(each => new NamedValue(each.Name, history.Parameter(each.Name).Value))],
            Derived =
            [
                .. layout.Population.Stocks.Select((stock, j) =>
                    new NamedValue(WhaleConditioning.DepletionOf(stock), history.Stocks.Depletion(j).Value)),
                new NamedValue(WhaleConditioning.CatchNotTaken, history.Shortfall.Value),
                .. observers.SelectMany(observer => observer.Estimates?.Invoke() ?? []),
            ],
            ObjectiveParts = [.. parts],
            Residuals = [.. residuals],
            Trajectories = past.Trajectories,
        };
    }

    private History<T> Begin<T>(ReadOnlySpan<T> point)
        where T : struct, IReal<T>
    {
        var values = new T[all.Length];
        for (int i = 0, next = 0; i < all.Length; i++)
        {
            values[i] = all[i].IsFree ? all[i].FromSearch(point[next++]) : all[i].Start;
        }

        return new History<T>(layout, name => values[places[name]], draws, Workspace.OfThread<T>());
    }

    private Observer<T>[] Observe<T>(History<T> history)
        where T : struct, IReal<T> => [.. conditioning.Parts.Select((part, i) => part.Observe(history, targets[i]))];

    private static Action? EachYear<T>(Observer<T>[] observers)
        where T : struct, IReal<T> => observers.Aggregate((Action?)null, (all, observer) => all + observer.EachYear);
}
