using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using IstPlatform.Numerics.Differentiation;

namespace IstPlatform.Numerics.Optimisation;

/// <summary>An objective near one point: each term, and the gradient ∇u of its prediction. It can be moved to another point.</summary>
internal sealed class LocalModel(int n)
{
    private double[] jacobian = [];

    public double[] Point { get; private set; } = [];

    public double Value { get; private set; }

    public List<Term<Real>> Terms { get; } = [];

    /// <summary>The indexes of the terms that are walls. The next two leave them out.</summary>
    public List<int> Walls { get; } = [];

    /// <summary>Σ f' ∇u.</summary>
    public double[] Gradient { get; } = new double[n];

    /// <summary>The Gauss-Newton curvature Σ f'' ∇u ∇uᵀ, row by row.</summary>
    public double[] Curvature { get; } = new double[n * n];

    public ReadOnlySpan<double> Row(int term) => jacobian.AsSpan(term * n, n);

    /// <summary>u + ∇uᵀ s: a term's prediction after a step, if it were linear.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Extended(int term, double[] step) => Terms[term].Prediction.Value + Small.Dot(Row(term), step);

    /// <summary>The exact gradient of the whole objective.</summary>
    public double[] WholeGradient()
    {
        double[] gradient = [.. Gradient];
        Walls.ForEach(wall => Small.AddScaled(gradient, Terms[wall].Slope, Row(wall)));
        return gradient;
    }

    /// <summary>Evaluates the objective once for every <see cref="Dual.Directions"/> variables.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LocalModel MoveTo(IObjective objective, double[] point, List<Term<Dual>> terms)
    {
        var variables = new Dual[n];
        for (var first = 0; first == 0 || first < n; first += Dual.Directions)
        {
            var count = Math.Min(Dual.Directions, n - first);
            for (var i = 0; i < n; i++)
            {
                variables[i] = i >= first && i < first + count ? Dual.Variable(point[i], i - first) : point[i];
            }

            terms.Clear();
            objective.Evaluate(variables, terms);
            jacobian = jacobian.Length >= terms.Count * n ? jacobian : new double[terms.Count * n];
            var found = CollectionsMarshal.AsSpan(terms);
            for (var t = 0; t < found.Length; t++)
            {
                var prediction = found[t].Prediction;
                for (var i = 0; i < count; i++)
                {
                    jacobian[(t * n) + first + i] = prediction.Derivative(i);
                }
            }
        }

        Point = point;
        Sum(terms);
        return this;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sum(List<Term<Dual>> terms)
    {
        Value = 0;
        Terms.Clear();
        Walls.Clear();
        Array.Clear(Gradient);
        Array.Clear(Curvature);
        foreach (ref readonly var term in CollectionsMarshal.AsSpan(terms))
        {
            Value += term.Value;
            if (term.IsWall)
            {
                Walls.Add(Terms.Count);
            }
            else
            {
                Small.AddScaled(Gradient, term.Slope, Row(Terms.Count));
                Small.AddSquare(Curvature, term.Curvature, Row(Terms.Count));
            }

            Terms.Add(Term.WithoutDerivatives(term));
        }
    }
}
