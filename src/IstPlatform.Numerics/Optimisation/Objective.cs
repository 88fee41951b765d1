using IstPlatform.Numerics.Differentiation;

namespace IstPlatform.Numerics.Optimisation;

/// <summary>One term f(u) of an objective: a convex function f of a model's prediction u, with f, f' and f'' at u.</summary>
public readonly record struct Term<T>(T Prediction, double Value, double Slope, double Curvature)
    where T : struct, IReal<T>
{
    /// <summary>Whether f is 0 up to u = 0 and rises beyond. Its curvature is then that of the rising side, wherever u is.</summary>
    public bool IsWall { get; init; }
}

public static class Term
{
    /// <summary>f(u) = u² / 2, for a residual in standard deviations.</summary>
    public static Term<T> Square<T>(T residual)
        where T : struct, IReal<T> => new(residual, 0.5 * residual.Value * residual.Value, residual.Value, 1);

    internal static Term<Real> WithoutDerivatives<T>(in Term<T> term)
        where T : struct, IReal<T> =>
        new(term.Prediction.Value, term.Value, term.Slope, term.Curvature) { IsWall = term.IsWall };

    /// <summary>
    /// f(u) = max(0, u)² / 2, for a limit that is passed by u standard deviations. A search sees it before it gets there.
    /// </summary>
    public static Term<T> Wall<T>(T excess)
        where T : struct, IReal<T> => Square(excess.AtLeast(0)) with { Prediction = excess, IsWall = true };
}

/// <summary>
/// A sum of terms to minimise. At one point it gives the same terms, in the same order, every time. A search is quicker if it gives the
/// same ones at every point.
/// </summary>
public interface IObjective
{
    void Evaluate(ReadOnlySpan<Dual> point, List<Term<Dual>> terms);

    /// <summary>The same without derivatives. A search asks for this at every point that it tries, so it pays to make it fast.</summary>
    void Evaluate(ReadOnlySpan<Real> point, List<Term<Real>> terms)
    {
        var withDerivatives = new List<Term<Dual>>();
        Evaluate(Array.ConvertAll(point.ToArray(), x => (Dual)x.Value), withDerivatives);
        terms.AddRange(withDerivatives.Select(term => Term.WithoutDerivatives(term)));
    }
}

/// <summary>
/// An objective that is written once over <see cref="IReal{T}"/>. It gives the same values for every kind of number, and its derivatives
/// cost little more than those values. The search then chooses how many derivatives one evaluation gives.
/// </summary>
public interface IWideObjective : IObjective
{
    void AddTerms<T>(ReadOnlySpan<T> point, List<Term<T>> terms)
        where T : struct, IReal<T>;
}
