using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using IstPlatform.Numerics.Differentiation;

namespace IstPlatform.Numerics.Optimisation;

/// <summary>An objective near one point: each term, and the gradient ∇u of its prediction. It can be moved to another point.</summary>
internal sealed class LocalModel(int n)
{
    /// <summary>The lists of terms with derivatives, by their kind of number.</summary>
    private readonly Dictionary<Type, object> lists = [];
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

    /// <summary>Room for a matrix of that size, so that a search allocates none for each step.</summary>
    public double[] Spare { get; } = new double[n * n];

    /// <summary>Each ∇u, term by term.</summary>
    public ReadOnlySpan<double> Jacobian => jacobian.AsSpan(0, Terms.Count * n);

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

    /// <summary>Evaluates the objective as often as it takes to get the derivatives by every variable.</summary>
    public LocalModel MoveTo(IObjective objective, double[] point)
    {
        Point = point;

        // The bits are the same at every width. A number that does not fit in the processor's registers is slower than several passes.
        var (next, wide) = (0, objective as IWideObjective);
        var widest = wide is null ? 0 : Vector512.IsHardwareAccelerated ? n
            : Vector256.IsHardwareAccelerated ? WideDual<Eight>.Directions
            : 0;
        do
        {
            next += Math.Min(n - next, widest) switch
            {
                <= Dual.Directions => Differentiate<Dual>(objective.Evaluate, next),
                <= Dual.Directions + 8 => Differentiate<WideDual<Eight>>(wide!.AddTerms, next),
                <= Dual.Directions + 16 => Differentiate<WideDual<Sixteen>>(wide!.AddTerms, next),
                _ => Differentiate<WideDual<ThirtyTwo>>(wide!.AddTerms, next),
            };
        }
        while (next < n);

        Sum();
        return this;
    }

    /// <summary>Sets the terms, and their derivatives by as many variables as one evaluation gives, which is the number returned.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Differentiate<T>(Action<ReadOnlySpan<T>, List<Term<T>>> evaluate, int first)
        where T : struct, IReal<T>, IDual<T>
    {
        var (variables, count) = (new T[n], Math.Min(T.Directions, n - first));
        for (var i = 0; i < n; i++)
        {
            variables[i] = i >= first && i < first + count ? T.Variable(Point[i], i - first) : Point[i];
        }

        var terms = (List<Term<T>>)(CollectionsMarshal.GetValueRefOrAddDefault(lists, typeof(T), out _) ??= new List<Term<T>>());
        terms.Clear();
        Terms.Clear();
        evaluate(variables, terms);
        jacobian = jacobian.Length >= terms.Count * n ? jacobian : new double[terms.Count * n];
        foreach (ref readonly var term in CollectionsMarshal.AsSpan(terms))
        {
            var prediction = term.Prediction;
            for (var i = 0; i < count; i++)
            {
                jacobian[(Terms.Count * n) + first + i] = prediction.Derivative(i);
            }

            Terms.Add(Term.WithoutDerivatives(term));
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sum()
    {
        Value = 0;
        Walls.Clear();
        Array.Clear(Gradient);
        Array.Clear(Curvature);
        for (var t = 0; t < Terms.Count; t++)
        {
            var term = Terms[t];
            Value += term.Value;
            if (term.IsWall)
            {
                Walls.Add(t);
            }
            else
            {
                Small.AddScaled(Gradient, term.Slope, Row(t));
                Small.AddSquare(Curvature, term.Curvature, Row(t));
            }
        }
    }
}
